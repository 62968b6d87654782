"""Compilation of numeric kernels. They release the GIL, so threads run them side by side."""

import re
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

_HELPERS = re.compile(rb"\n@(helper|inlined)")
_njit: Any = njit
_jitable: Any = register_jitable


def kernel(function: Function, fastmath: bool = False) -> Function:
    """A function that Python calls. Its machine code is kept on disk."""
    # numba would notice a change only in the kernel's own file, and not in its helpers, which lie
    # beside it or one folder up.
    folders = Path(function.__code__.co_filename).parents[:2]
    sources = [path for folder in folders for path in sorted(folder.glob("*.py"))]
    texts = [text for path in sources if _HELPERS.search(text := path.read_bytes())]
    function.__qualname__ += f"_{zlib.crc32(b''.join(texts)):x}"
    options = {"nogil": True, "error_model": "numpy", "fastmath": fastmath}
    try:
        compiled = _njit(cache=True, **options)(function)
    except RuntimeError:  # nowhere to write the cache
        return cast(Function, _njit(**options)(function))
    if cache := getattr(compiled, "_cache", None):
        cache.save_overload = partial(_if_there_is_room, cache.save_overload)
    return cast(Function, compiled)


def _if_there_is_room(save: Callable[..., None], *code: Any) -> None:
    """numba lets a full disk stop the run, which then only needs to compile again next time."""
    with suppress(OSError):
        save(*code)


def fast_kernel(function: Function) -> Function:
    """A kernel that meets only finite numbers, whose arithmetic may be rearranged."""
    return kernel(function, fastmath=True)


def helper(function: Function, *liberties: str) -> Function:
    """A function that only compiled code calls."""
    fastmath = {"contract", "arcp", *liberties}
    return cast(Function, _jitable(error_model="numpy", fastmath=fastmath)(function))


def reduction(function: Function) -> Function:
    """A helper whose loop over finite numbers may be reordered, and so vectorised."""
    return helper(function, "reassoc")


def inlined(function: Function) -> Function:
    """A helper that is copied into its caller, so that a loop over it can be vectorised."""
    options = {"error_model": "numpy", "fastmath": {"contract", "arcp"}, "forceinline": True}
    return cast(Function, _jitable(**options)(function))
