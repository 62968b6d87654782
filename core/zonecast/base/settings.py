"""Settings of the whole process that Zonecast changes for a moment, and always gives back."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

# Two threads that each saved and restored a setting would leave the other's value behind.
borrowing = threading.RLock()


@contextmanager
def ignoring_warnings(message: str = "") -> Iterator[None]:
    """Silence the libraries' warnings in this block: all, or those that match a pattern."""
    with borrowing, warnings.catch_warnings():
        warnings.filterwarnings("ignore", message)
        yield
