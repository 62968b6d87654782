"""Where an input comes from: a file, data given in place, or an earlier study's output."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import Any

LAYER_MARK = "|layername="  # as QGIS writes it
IN_MEMORY = "(given in memory)"
_HASH_LIMIT_BYTES = 512 * 2**20
_SHAPEFILE_PARTS = (".shp", ".dbf", ".prj")


@dataclass(frozen=True)
class Source:
    """Exactly one of `path`, `data` and `reference` is set; the engine resolves references."""

    label: str
    path: Path | None = None
    layer: str | None = None
    data: Any = field(default=None, compare=False)
    reference: str | None = None
    given: str = field(default="", compare=False)  # the path as typed
    folders: tuple[Path, ...] = field(default=(), compare=False)  # for files that its cells name
    key: str = field(default="", compare=False)  # that it was given for
    took: tuple[str, ...] = field(default=(), compare=False)  # of `rows`: its entries of `columns`
    names_tables: bool = field(default=False, compare=False)  # of `rows`: in its cells

    @classmethod
    def of(cls, value: Any, label: str = "data", folders: tuple[Path, ...] = ()) -> "Source":
        """From a path (looked for in `folders`), "@output", a data frame, a list or a geometry."""
        if isinstance(value, Source):
            return value
        if not isinstance(value, str | PathLike):
            if isinstance(value, bool | int | float):
                raise ValueError(f"{value} is not a file name.")
            return cls(label, data=value, folders=folders, key=label)
        text = str(value).strip()
        if text.startswith("@"):
            return cls(text, reference=text[1:], key=label)
        name, _, layer = text.partition(LAYER_MARK)
        # A study file written on Windows names its neighbours with backslashes.
        spellings = dict.fromkeys([name, name.replace("\\", "/")])
        try:
            tried = [f / Path(s).expanduser() for f in folders or (Path(),) for s in spellings]
            path = next((path for path in tried if name and path.exists()), None)
        except (OSError, RuntimeError):
            raise ValueError(f'"{name[:80]}" is not a usable file name.') from None
        if path is None:
            raise ValueError(f"there is no file {tried[0].absolute()}.")
        # Messages end up in pages that are passed on, so they do not spell out a whole path.
        shown = text.replace(name, path.name, 1) if Path(name).is_absolute() else text
        return cls(shown, path.absolute(), layer or None, given=text, folders=folders, key=label)

    def files(self) -> Iterator[Path]:
        if self.path is None:
            return
        if self.path.is_dir():
            yield from sorted(path for path in self.path.rglob("*") if path.is_file())
        elif self.path.suffix.lower() == ".shp":
            yield from filter(Path.exists, map(self.path.with_suffix, _SHAPEFILE_PARTS))
        elif self.path.is_file():
            yield self.path

    def hashes(self) -> dict[str, str | None]:
        """SHA-256 by path; None past 512 MB, where hashing would outlast the study."""
        found: dict[str, str | None] = {}
        total = 0
        for path in self.files():
            stat = path.stat()
            total += stat.st_size
            small = total <= _HASH_LIMIT_BYTES
            found[str(path)] = _sha256(path, stat.st_mtime_ns, stat.st_size) if small else None
        return found

    def describe(self) -> Any:
        """What run.json records for it."""
        if self.path is None and isinstance(self.data, list | tuple | dict):
            return self.data
        return (self.given or self.label) if self.path or self.label.startswith("@") else IN_MEMORY


@lru_cache(maxsize=4096)
def _sha256(path: Path, modified_ns: int, size: int) -> str | None:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None
