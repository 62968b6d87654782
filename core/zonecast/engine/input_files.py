"""Where the input files of a stored result are today."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path


def place_today(earlier: str, saved_in: str, folder: Path) -> Path:
    """Where a file or folder is now, which may have moved along with its result. It need not exist.

    The result was `saved_in` one folder, if it says so, and was found in `folder`.
    """
    places = [Path(earlier)]
    if saved_in:
        try:
            beside = os.path.relpath(posix(earlier), posix(saved_in))
            places.insert(0, Path(os.path.normpath(folder / beside)))
        except ValueError:  # another drive
            pass
    else:  # results of 0.2.0 and earlier, for which the longest likeness of path is taken
        tail = Path(posix(earlier)).parts[1:]
        homes = (folder.parent, folder)
        places[:0] = [home.joinpath(*tail[n:]) for n in range(len(tail)) for home in homes]
    return next((place for place in places if place.exists()), Path(earlier))


def recorded_as(typed: str, recorded: Iterable[str]) -> Iterator[Path]:
    """The recorded files, or folders of them, that a path may mean as it was typed."""
    tail = tuple(part for part in Path(posix(typed)).parts if part not in ("..", "~"))
    for file in (Path(posix(name)) for name in recorded):
        yield from (p for p in (file, *file.parents) if tail and p.parts[-len(tail) :] == tail)


def posix(path: str) -> str:
    """With forward slashes, since a result may come from Windows."""
    return path.replace("\\", "/")
