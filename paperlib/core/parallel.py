"""How the library spreads independent tasks: over local workers, or over a dask cluster."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from math import ceil
from typing import Any, TypeVar

from paperlib.core.checks import require_count
from paperlib.core.errors import ClusterError, InputError

Task = TypeVar("Task")
Result = TypeVar("Result")

_CLIENT: ContextVar[Any] = ContextVar("dask client", default=None)
_CONNECT_SECONDS, _WORKER_SECONDS = 10, 60
# Small tasks travel in this many groups a thread, which balances the load at little overhead.
_GROUPS = 8


def worker_count(jobs: int | None = None) -> int:
    """`jobs` if given, else `PAPERLIB_JOBS`, else one worker a core."""
    if jobs is None:
        import joblib

        setting = os.environ.get("PAPERLIB_JOBS") or str(joblib.cpu_count())
        if not setting.isdecimal():
            raise InputError(f"PAPERLIB_JOBS must be a whole number, not {setting!r}")
        jobs = int(setting)
    require_count(jobs, "jobs")
    return jobs


@contextmanager
def on_cluster(scheduler: str | None) -> Iterator[None]:
    """Inside this block, bootstraps, Markov chains and sweeps run on a dask cluster.

    The workers need the same version of paperlib. Results equal those of a run without them.

    Args:
        scheduler: The cluster's address, such as "tcp://127.0.0.1:8786". None changes nothing.

    Yields:
        Nothing: the cluster is in use until the block ends.

    Raises:
        ClusterError: If no scheduler answers, or its workers cannot run the work.

    Examples:
        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> data = pd.DataFrame(np.random.default_rng(0).normal(size=(80, 2)), columns=["g", "y"])
        >>> address = None  # or that of your scheduler
        >>> with pl.on_cluster(address):
        ...     responses = pl.recursive_svar(data, lags=1, draws=100)
    """
    if scheduler is None:
        yield
        return
    import distributed

    _require_scheduler(scheduler)
    client = distributed.Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    token = _CLIENT.set(client)
    try:
        _require_workers(client, scheduler)
        yield
    finally:
        _CLIENT.reset(token)
        client.close()


def parallel_map(
    function: Callable[[Task], Result],
    tasks: Sequence[Task],
    *,
    jobs: int | None = None,
    label: str | None = None,
) -> list[Result]:
    """Apply `function` to each task, in order, with a progress bar if in a terminal.

    Every task runs on one BLAS thread, so that cores are not oversubscribed and a result does
    not depend on the number of workers. A task that draws random numbers must carry its seed.
    """
    if _CLIENT.get() is not None:
        return cluster_map(function, tasks, label=label)
    import joblib
    from threadpoolctl import threadpool_limits

    workers = min(worker_count(jobs), max(len(tasks), 1))
    with threadpool_limits(1), joblib.parallel_config("loky", inner_max_num_threads=1):
        results = joblib.Parallel(workers, return_as="generator")(
            joblib.delayed(function)(task) for task in tasks
        )
        return list(progress(results, len(tasks), label))


def cluster_map(
    function: Callable[[Task], Result], tasks: Sequence[Task], *, label: str | None = None
) -> list[Result]:
    """For work too quick to repay starting processes: a plain loop, unless `on_cluster`."""
    client = _CLIENT.get()
    if client is None:
        return list(progress(map(function, tasks), len(tasks), label))
    size = max(ceil(len(tasks) / (_GROUPS * max(sum(client.nthreads().values()), 1))), 1)
    groups = [tasks[start : start + size] for start in range(0, len(tasks), size)]
    futures = [client.submit(partial(_each, function, group), pure=False) for group in groups]
    return [item for future in progress(futures, len(groups), label) for item in future.result()]


def as_finished(
    function: Callable[[Task], Result], tasks: Sequence[Task], *, jobs: int | None = None
) -> Iterator[tuple[Task, Result | Exception]]:
    """Each task with its result or its error, as soon as it ends; one that fails stops no other.

    For tasks that only wait on another process: off a cluster, they run in threads.
    """
    if (client := _CLIENT.get()) is not None:
        from distributed import as_completed

        running = {client.submit(partial(function, task), pure=False): task for task in tasks}
        for future in as_completed(running, loop=client.loop):
            yield running.pop(future), _outcome(future.result)
        return
    from multiprocessing.pool import ThreadPool

    # Unlike an executor's, this pool's threads do not hold up the exit after an interrupt.
    with ThreadPool(max(min(worker_count(jobs), len(tasks)), 1)) as pool:
        yield from pool.imap_unordered(
            lambda task: (task, _outcome(partial(function, task))), tasks
        )


def progress(items: Iterable[Result], total: int, label: str | None) -> Iterable[Result]:
    """`items`, with a bar on standard error if it is a terminal and they take over a second."""
    if label is None or not sys.stderr.isatty():
        return items
    from tqdm import tqdm

    return tqdm(items, total=total, desc=label, leave=False, delay=1)


def _each(function: Callable[[Task], Result], tasks: Sequence[Task]) -> list[Result]:
    return [function(task) for task in tasks]


def _outcome(compute: Callable[[], Result]) -> Result | Exception:
    try:
        return compute()
    except Exception as error:
        return error


def _require_scheduler(address: str) -> None:
    """Try a bare connection first: a client that fails to connect holds up the exit, noisily."""
    import asyncio
    from concurrent.futures import ThreadPoolExecutor

    from distributed.comm import connect
    from distributed.security import Security

    async def probe() -> None:
        security = Security().get_connection_args("client")
        await (await connect(address, timeout=_CONNECT_SECONDS, **security)).close()

    try:
        # In a thread, since a notebook's own has an event loop running already.
        with ThreadPoolExecutor(1) as pool:
            pool.submit(asyncio.run, probe()).result()
    except (OSError, ValueError) as error:
        raise ClusterError(f"no dask scheduler answers at {address}: {error}") from None


def _require_workers(client: Any, scheduler: str) -> None:
    def version() -> str:
        # Defined here, so that it travels by value and runs even where paperlib is absent.
        try:
            from paperlib import __version__
        except ImportError:
            return "none"
        return __version__

    try:
        client.wait_for_workers(1, timeout=_WORKER_SECONDS)
    except TimeoutError:
        raise ClusterError(f"the dask cluster at {scheduler} has no workers") from None
    for worker, found in client.run(version).items():
        if found != version():
            raise ClusterError(f"the worker {worker} needs paperlib {version()}, and has {found}")
