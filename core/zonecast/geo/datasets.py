"""The raster files that are open. Windows locks such a file, so a run closes them as it ends."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from zonecast.base.errors import InputError

if TYPE_CHECKING:
    from rasterio import DatasetReader

MAX_BLOCK_CELLS = 64_000_000
_MOST_OPEN = 16
_reading = threading.RLock()  # a GDAL dataset serves one thread at a time
_open: dict[tuple[str, int], "DatasetReader"] = {}  # the latest used comes last


@contextmanager
def dataset(name: str, modified_ns: int) -> Iterator["DatasetReader"]:
    """The open file, for this thread alone until the block ends."""
    import rasterio

    with _reading:
        found = _open.pop((name, modified_ns), None) or rasterio.open(name)
        _open[name, modified_ns] = found
        if len(_open) > _MOST_OPEN:
            _open.pop(next(iter(_open))).close()
        check_blocks(found, Path(name).name)
        yield found


def check_blocks(file: "DatasetReader", label: str, key: str | None = None) -> None:
    """Refuse a raster stored in blocks so large that reading one cell would fill the memory."""
    for rows, columns in file.block_shapes[:1]:
        if rows * columns > MAX_BLOCK_CELLS:
            raise InputError(
                f"it is stored in blocks of {columns:,} by {rows:,} cells, and the limit is "
                f"{MAX_BLOCK_CELLS:,} cells in one. Save it in tiles, as with gdal_translate "
                "-co TILED=YES.",
                key,
                label,
                code="limit",
            )


def close_datasets() -> None:
    """Close every open raster file.

    Safe at any time: a file is opened again when it is next needed.
    """
    with _reading:
        while _open:
            _open.popitem()[1].close()
