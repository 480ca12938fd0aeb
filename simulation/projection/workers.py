"""Sharing the shards among threads, processes or a Dask cluster. Their totals come back in the order of the shards."""

import multiprocessing
import os
import pickle
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import NamedTemporaryFile, TemporaryDirectory
from typing import Protocol

from sojourn import __version__
from sojourn.common.threads import in_threads
from sojourn.settings.projection import ProjectSettings
from sojourn.simulation.projection.inputs import Assumptions
from sojourn.simulation.projection.messages import running as messages
from sojourn.simulation.projection.results.ledger import ShardTotals
from sojourn.simulation.projection.shards import Shard
from sojourn.simulation.projection.simulating import simulate_shard

# How many pools of processes are started before giving up.
_ATTEMPTS = 4
# How long a cluster has to answer, in seconds.
_CLUSTER_TIMEOUT = 30
# Each worker has one shard in hand and one waiting, so that none is idle and few shards are in memory.
_SHARDS_A_WORKER = 2

# In a worker process: the assumptions, which are sent once and not with every shard.
_assumptions: Assumptions


class _Future(Protocol):
    """A shard that has been handed to a process or to a cluster."""

    def result(self) -> ShardTotals:
        """Wait for its totals."""


def simulate_shards(
    assumptions: Assumptions, shards: Iterable[Shard], settings: ProjectSettings
) -> Iterator[ShardTotals]:
    """The totals of each shard, in order, from wherever the settings say that the work is done."""
    if settings.scheduler:
        return _on_cluster(assumptions, shards, settings.scheduler)
    if settings.workers > 1:
        return _in_processes(assumptions, shards, settings.workers)
    return in_threads(partial(simulate_shard, assumptions), shards)


def _in_order(
    submit: Callable[[Shard], _Future], shards: Iterator[Shard], pending: deque[Shard], most_at_once: int
) -> Iterator[ShardTotals]:
    """Submit the `pending` shards and then the others, and give their totals in the same order.

    A shard stays in `pending` until its totals are given, so that another call can take it up after a failure.
    """
    futures = deque(submit(shard) for shard in pending)
    for shard in shards:
        pending.append(shard)
        futures.append(submit(shard))
        if len(futures) >= most_at_once:
            yield _oldest_result(futures, pending)
    while futures:
        yield _oldest_result(futures, pending)


def _oldest_result(futures: deque[_Future], pending: deque[Shard]) -> ShardTotals:
    totals = futures.popleft().result()
    pending.popleft()
    return totals


def _in_processes(assumptions: Assumptions, shards: Iterable[Shard], workers: int) -> Iterator[ShardTotals]:
    """A worker that is killed breaks its pool. A new pool then takes up the shards that were not done."""
    remaining = iter(shards)
    pending: deque[Shard] = deque()
    for _ in range(_ATTEMPTS):
        pool = ProcessPoolExecutor(
            workers, multiprocessing.get_context("spawn"), initializer=_start_worker, initargs=(assumptions,)
        )
        scratch = TemporaryDirectory()
        submit = partial(_submit_to, pool, scratch.name)
        try:
            yield from _in_order(submit, remaining, pending, _SHARDS_A_WORKER * workers)
            return
        except BrokenProcessPool:
            continue
        finally:
            pool.shutdown(cancel_futures=True)
            scratch.cleanup()
    raise messages.workers_died(_ATTEMPTS)


def _start_worker(assumptions: Assumptions) -> None:
    global _assumptions
    _assumptions = assumptions
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    """Without this, the workers of a command that is killed would wait for shards for ever."""
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)


@dataclass(frozen=True)
class _InFile:
    """Totals that a worker hands back in a file.

    Were they sent through the pool's pipe, a worker killed half-way through would leave the pool waiting for the rest
    for ever. A path is short enough to be sent whole or not at all.
    """

    path: Future[Path]

    def result(self) -> ShardTotals:
        path = self.path.result()
        totals = pickle.loads(path.read_bytes())
        path.unlink()
        return totals


def _submit_to(pool: ProcessPoolExecutor, folder: str, shard: Shard) -> _Future:
    return _InFile(pool.submit(_simulate, shard, folder))


def _simulate(shard: Shard, folder: str) -> Path:
    with NamedTemporaryFile(dir=folder, delete=False) as file:
        pickle.dump(simulate_shard(_assumptions, shard), file)
    return Path(file.name)


def _on_cluster(assumptions: Assumptions, shards: Iterable[Shard], address: str) -> Iterator[ShardTotals]:
    """On a Dask cluster, which must run the same version of Sojourn. Dask itself redoes the work of a lost worker."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise messages.dask_missing() from None
    try:
        client = Client(address, timeout=_CLUSTER_TIMEOUT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise messages.scheduler_unreachable(address, error) from None

    with client:
        try:
            client.wait_for_workers(1, timeout=_CLUSTER_TIMEOUT)
            versions = set(client.run(_installed_version).values())
            if versions != {__version__}:
                raise messages.cluster_version_differs(versions, __version__)
            # The assumptions are a task of their own, so that the cluster can make them again when it loses a worker.
            shared = client.submit(_identity, assumptions, pure=False)
            submit = partial(client.submit, simulate_shard, shared, pure=False)
            threads = sum(client.nthreads().values())
            yield from _in_order(submit, iter(shards), deque(), _SHARDS_A_WORKER * threads)
        except (TimeoutError, KilledWorker, ImportError) as error:
            raise messages.cluster_failed(address, error) from None


def _installed_version() -> str:
    """Run on each machine of a cluster."""
    import sojourn

    return sojourn.__version__


def _identity(assumptions: Assumptions) -> Assumptions:
    return assumptions
