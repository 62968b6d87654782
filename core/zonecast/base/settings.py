"""Settings of the whole process that Zonecast changes for a moment, and always gives back."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

# Two threads that each saved and restored a setting would leave the other's value behind.
borrowing = threading.RLock()


@contextmanager
def ignoring_warnings(message: str = "") -> Iterator[None]:
    """Silence the libraries' warnings in this block: all, or those that match a pattern."""
    with borrowing, warnings.catch_warnings():
        warnings.filterwarnings("ignore", message)
        yield


def one_blas_thread() -> AbstractContextManager[object]:
    """Keep numpy's linear algebra to one thread in this block, if it runs on the main thread."""
    from threadpoolctl import threadpool_limits

    # The limit is the whole process's, and two threads would restore each other's.
    limited = threading.current_thread() is threading.main_thread()
    limits: AbstractContextManager[object] = (
        threadpool_limits(1, "blas") if limited else nullcontext()
    )
    return limits
