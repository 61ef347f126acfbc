"""Maps a function over chunks of rows on other processes: in order, a few at a time, and past dead workers."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from copy import copy
from functools import partial
from typing import Any

from threadpoolctl import threadpool_limits

from ..errors import EstimationError

Chunk = list[Any]


class Pool:
    """This machine's cores. It starts anew when a worker has died."""

    def __init__(self, jobs: int) -> None:
        self._jobs, self.window = jobs, 3 * jobs
        self._pool: ProcessPoolExecutor | None = None

    def submit(self, call: Callable[[], Chunk]) -> Any:
        if self._pool is None:
            # A forked worker shares the loaded models, and needs no `if __name__` guard in the user's script.
            context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
            self._pool = ProcessPoolExecutor(self._jobs, context, _start_worker)
        try:
            return self._pool.submit(call)
        except BrokenExecutor as error:
            failed: Future[Chunk] = Future()
            failed.set_exception(error)
            return failed

    def reset(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
        self._pool = None


class Borrowed:
    """The user's Dask client, or any other executor. Dask itself runs a lost worker's chunks again."""

    def __init__(self, executor: Any) -> None:
        if not hasattr(executor, "submit"):
            raise EstimationError(f"executor={executor!r} cannot run work: give a distributed.Client or an Executor")
        self._executor, self._is_dask = executor, hasattr(executor, "nthreads")
        self.window = max(8, 3 * (sum(executor.nthreads().values()) if self._is_dask else os.cpu_count() or 1))

    def submit(self, call: Callable[[], Chunk]) -> Any:
        try:
            return self._executor.submit(call, **({"pure": False} if self._is_dask else {}))
        except BrokenExecutor as error:
            raise EstimationError(f"the executor has broken down ({error}): start a new one") from error

    def reset(self) -> None:
        """It is the user's to close."""


def ordered_map(
    function: Callable[[Chunk], Chunk], chunks: Iterable[Chunk], workers: Pool | Borrowed, lost: Any
) -> Iterator[Any]:
    """The results of all rows. `lost` stands for that of a row that kills each worker it is given to."""
    waiting: deque[tuple[Chunk, Any]] = deque()

    def outcome(future: Any) -> Chunk | None:
        try:
            return future.result()
        except Exception as error:
            if not isinstance(error, BrokenExecutor) and type(error).__name__ != "KilledWorker":
                raise
            workers.reset()
            return None

    def alone(chunk: Chunk) -> Chunk:
        """With nothing else running, and halved until the row at fault is found."""
        if (results := outcome(workers.submit(partial(function, chunk)))) is not None:
            return results
        return alone(chunk[: len(chunk) // 2]) + alone(chunk[len(chunk) // 2 :]) if len(chunk) > 1 else [copy(lost)]

    def oldest() -> Chunk:
        chunk, future = waiting.popleft()
        if (results := outcome(future)) is None:
            results = alone(chunk)
            for k, (other, _) in enumerate(list(waiting)):
                waiting[k] = other, workers.submit(partial(function, other))
        return results

    try:
        for chunk in chunks:
            waiting.append((chunk, workers.submit(partial(function, chunk))))
            if len(waiting) >= workers.window:
                yield from oldest()
        while waiting:
            yield from oldest()
    finally:
        for _, future in waiting:
            future.cancel()
        workers.reset()


def _start_worker() -> None:
    """Ctrl-C is for the parent to handle, and a worker does not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threadpool_limits(1)

    def follow_parent() -> None:
        multiprocessing.parent_process().join()  # type: ignore[union-attr]
        os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()
