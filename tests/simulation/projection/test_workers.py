"""A projection gives the same bytes on threads, on processes and on a cluster."""

import multiprocessing
import threading
import time

from support import contents
from support.projection import write_scenario_files

from sojourn.simulation.projection import projection, shards


def test_same_bytes_whatever_the_workers(sojourn, write, tmp_path, monkeypatch):
    """A worker is killed in each of the two runs that have several."""
    from distributed import LocalCluster

    def kill_one():
        while len(multiprocessing.active_children()) < 2:
            time.sleep(0.05)
        time.sleep(0.5)
        multiprocessing.active_children()[0].kill()

    write_scenario_files(write, tmp_path)
    monkeypatch.setattr(shards, "SHARD_SIZE", 200)
    assert sojourn("project scenario.toml --no-report --out one").status == 0
    killer = threading.Thread(target=kill_one, daemon=True)
    killer.start()
    assert sojourn("project scenario.toml --no-report --out two --workers 2").status == 0
    assert not killer.is_alive()
    assert contents(tmp_path / "two") == contents(tmp_path / "one")

    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, silence_logs=50
    ) as cluster:
        simulate_shards = projection.simulate_shards

        def killing(*arguments):
            for number, result in enumerate(simulate_shards(*arguments)):
                if number == 1:
                    cluster.workers[0].process.process.kill()
                yield result

        monkeypatch.setattr(projection, "simulate_shards", killing)
        assert (
            sojourn("project scenario.toml --no-report --out dask --scheduler", cluster.scheduler_address).status == 0
        )
    assert contents(tmp_path / "dask") == contents(tmp_path / "one")
