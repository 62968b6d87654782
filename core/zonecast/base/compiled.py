"""Compilation of numeric kernels. They release the GIL and allocate nothing."""

import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache

Function = TypeVar("Function", bound=Callable[..., Any])

# Without the runtime, passing an array to a helper costs no atomic reference counts.
_njit: Any = numba.njit
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False}
_HELPER = _OPTIONS | {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}


class _QuickCache(FunctionCache):
    """Loads code without first importing all of numba's compiler, which takes 0.4 s and 40 MB."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        cache: Any = super()
        with suppress(AttributeError, OSError):
            return cache._load_overload(sig, target_context)
        return cache.load_overload(sig, target_context)


def kernel(function: Function) -> Function:
    """A function that Python calls. Its machine code is kept on disk."""
    # numba would notice a change only in the kernel's own file, and not in its helpers beside it.
    sources = sorted(Path(function.__code__.co_filename).parent.glob("*.py"))
    texts = [text for path in sources if b"\n@helper" in (text := path.read_bytes())]
    function.__qualname__ += f"_{zlib.crc32(b''.join(texts)):x}"
    compiled = _njit(**_OPTIONS)(function)
    with suppress(RuntimeError):  # nowhere to write the cache
        compiled._cache = cast(Any, _QuickCache)(function)
    return cast(Function, compiled)


def helper(function: Function) -> Function:
    """A function that only compiled code calls."""
    return cast(Function, _njit(fastmath={"contract", "arcp"}, **_HELPER)(function))


def reduction(function: Function) -> Function:
    """A helper whose loop over finite numbers may be reordered, and so vectorised."""
    return cast(Function, _njit(fastmath={"contract", "arcp", "reassoc"}, **_HELPER)(function))
