"""Words for a failure that nothing else has explained, in place of a traceback."""

import os
import traceback
from pathlib import Path


def explain(error: Exception) -> tuple[str, str]:
    """A message and its code. With ZONECAST_TRACEBACK set, the traceback is printed first."""
    if os.environ.get("ZONECAST_TRACEBACK"):
        traceback.print_exception(error)
    if isinstance(error, MemoryError):
        return "out of memory. Try a coarser resolution or a smaller area.", "out_of_memory"
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename or 'the system says'}: {error.strerror}.", "system_error"
    frames = traceback.extract_tb(error.__traceback__)
    last = next((f for f in reversed(frames) if "zonecast" in Path(f.filename).parts), frames[-1])
    return (
        f"Zonecast met a fault of its own, in {Path(last.filename).name} at line {last.lineno}: "
        f"{type(error).__name__}: {str(error)[:300].rstrip('.')}. To report it, run again with "
        "ZONECAST_TRACEBACK=1, which shows the details.",
        "internal_error",
    )
