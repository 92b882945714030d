"""Where parallel work runs."""

import os
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager


def available_cores() -> int:
    return len(os.sched_getaffinity(0))


@contextmanager
def tool_workers(jobs: int | None) -> Iterator[Executor]:
    """For work that mostly waits on other programs. Leaving early drops what has not started."""
    executor = ThreadPoolExecutor(jobs or available_cores())
    try:
        yield executor
    finally:
        executor.shutdown(cancel_futures=True)
