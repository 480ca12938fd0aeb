"""Sharing shards among threads, processes or a Dask cluster. Results come back in the order of the shards."""

import multiprocessing
import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from functools import partial
from typing import Any

from sojourn import __version__
from sojourn.common.errors import InputError
from sojourn.common.threads import in_threads
from sojourn.settings.projection import ProjectSettings
from sojourn.simulation.projection.job import Job, Shard
from sojourn.simulation.projection.shards import Totals, work_on

_RESTARTS, _PATIENCE = 3, 30
_job: Job


def results_of(job: Job, shards: Iterable[Shard], settings: ProjectSettings) -> Iterator[Totals]:
    if settings.scheduler:
        return _on_cluster(job, shards, settings.scheduler)
    return (
        in_threads(partial(work_on, job), shards)
        if settings.workers == 1
        else _in_processes(job, shards, settings.workers)
    )


def _in_order(
    submit: Callable[[Shard], Any], shards: Iterator[Shard], pending: deque[Shard], ahead: int
) -> Iterator[Totals]:
    """`pending` holds the shards whose results have not been given yet, so that another call can take them up."""
    futures = deque(map(submit, pending))
    while True:
        while len(futures) < ahead and (shard := next(shards, None)):
            pending.append(shard)
            futures.append(submit(shard))
        if not futures:
            return
        result = futures.popleft().result()
        pending.popleft()
        yield result


def _start(job: Job) -> None:
    global _job
    _job = job

    def leave_with_parent() -> None:
        parent = multiprocessing.parent_process()
        assert parent
        parent.join()
        os._exit(1)

    threading.Thread(target=leave_with_parent, daemon=True).start()


def _work(shard: Shard) -> Totals:
    return work_on(_job, shard)


def _submit(pool: ProcessPoolExecutor, shard: Shard) -> Any:
    return pool.submit(_work, shard)


def _in_processes(job: Job, shards: Iterable[Shard], workers: int) -> Iterator[Totals]:
    """A worker that is killed breaks the pool: a new one takes up the shards that were not done."""
    left, pending = iter(shards), deque[Shard]()
    for _ in range(_RESTARTS + 1):
        pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _start, (job,))
        try:
            with suppress(BrokenProcessPool):
                yield from _in_order(partial(_submit, pool), left, pending, 2 * workers)
                return
        finally:
            pool.shutdown(cancel_futures=True)
    raise InputError(
        f"Worker processes died {_RESTARTS + 1} times. They may lack memory: lower --workers. In a script, call "
        f"project "
        'under `if __name__ == "__main__":`.'
    )


def _version() -> str:
    import sojourn

    return sojourn.__version__


def _on_cluster(job: Job, shards: Iterable[Shard], address: str) -> Iterator[Totals]:
    """The job is a task of its own, so that the cluster can make it again when it loses a worker."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError("--scheduler needs Dask. Install Sojourn with its extra: [cluster].") from None
    try:
        client = Client(address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {address}: no Dask scheduler answers there ({error}).") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_PATIENCE)
            if (found := set(client.run(_version).values())) != {__version__}:
                raise InputError(
                    f"The cluster runs Sojourn {', '.join(found)}, and this is {__version__}. Install the same on both."
                )
            shared, ahead = client.submit(_same, job, pure=False), 2 * sum(client.nthreads().values())
            yield from _in_order(
                lambda shard: client.submit(work_on, shared, shard, pure=False), iter(shards), deque(), ahead
            )
        except (TimeoutError, KilledWorker, ImportError) as error:
            raise InputError(f"--scheduler {address}: the cluster cannot do the work ({error}).") from None


def _same(job: Job) -> Job:
    return job
