"""The requests that run a stored result again, on its input files as they are today."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path, PureWindowsPath
from typing import Any

from zonecast.base import notices
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.engine.input_files import place_today, posix, recorded_as
from zonecast.engine.jobs import filled_keys
from zonecast.engine.record import Record, Stored, StoredRequest
from zonecast.engine.stored_frames import unpacked
from zonecast.engine.studyfile import Request
from zonecast.schema.source import IN_MEMORY, LAYER_MARK, Source
from zonecast.studies import KINDS, declaration

_MOST_NAMED = 20


def stored_requests(record: Record, folder: Path) -> list[Request]:
    """What the run in `folder` was asked. Each input file that has changed or gone is named."""
    if not record.studies or any(run.kind not in KINDS for run in record.studies):
        problem = "it is not the result of a study, so it cannot be run again."
        raise InputError(problem, where=str(folder), code="no_study")
    files = _InputFiles(record, folder)
    if not any(run.given for run in record.studies) and not record.requests:
        raise InputError(
            "release 0.1.0 did not record which keys were given, so this result cannot be run "
            "again. Run its study file, and compare the new result with this one.",
            where=str(folder),
            code="keys_not_recorded",
        )
    stored = record.requests or list(_from_runs(record, files))
    requests = [_request(each, files) for each in stored]
    files.report()
    return requests


class _InputFiles:
    """Finds a run's input files, also when they were moved or copied along with its result."""

    def __init__(self, record: Record, folder: Path) -> None:
        self.record, self.folder = record, folder.absolute()
        self.needed: list[Path] = []  # and not found

    def today(self, earlier: str) -> Path:
        """Where a file or folder is now. It need not exist."""
        return place_today(earlier, self.record.folder, self.folder)

    def named(self, typed: str) -> str:
        """The recorded path of a file that a result of 0.2.0 or earlier gives only as typed."""
        path = Path(posix(typed))
        if path.is_absolute() or PureWindowsPath(typed).drive:
            return typed
        return str(next(recorded_as(typed, self.record.input_files), self.folder.parent / path))

    def report(self) -> None:
        """Warn of each file that differs from the record, and refuse if a needed one has gone."""
        changed, gone, unchecked, earlier = [], [], [], {}
        for name, digest in self.record.input_files.items():
            earlier[path := self.today(name)] = Path(name)
            if not path.is_file():
                gone.append(path)
            elif digest is None:
                unchecked.append(path)
            elif Source(name, path).hashes().get(str(path)) not in (digest, None):
                changed.append(path)
        if self.needed:
            lost = _names([*self.needed, *(p for p in gone if p.parent not in self.needed)])
            also = f" These have changed: {_names(changed)}." * bool(changed)
            problem = (
                "the result cannot be run again, because input files have been moved or "
                f"deleted: {lost}.{also}"
            )
            raise InputError(problem, where=str(self.folder), code="input_gone")
        for path in changed:
            use = "The stored keys are used. To use the new keys, run the study file itself."
            if path.suffix != ".toml":
                use = "Its present contents are used."
            if path != earlier[path] and earlier[path].exists():
                use += f" The copy near the result is taken, {path}, and not {earlier[path]}."
            warn("risk", "input_changed", f"{path.name} has changed since the stored run. {use}")
        for path in gone:
            level: notices.Level = "note" if path.suffix == ".toml" else "risk"
            warn(
                level, "input_gone", f"{path.name} has been moved or deleted since the stored run."
            )
        if unchecked:
            names = listing([path.name for path in unchecked])
            warn(
                "note",
                "input_unchecked",
                f"These files are too large to check for changes: {names}.",
            )


def _names(paths: Sequence[Path]) -> str:
    return listing([*dict.fromkeys(map(str, paths))], _MOST_NAMED)


def _request(stored: StoredRequest, files: _InputFiles) -> Request:
    folder = files.today(stored.folder)
    values, displaced = (
        _with_files(stored, part, folder, files) for part in (stored.values, stored.displaced)
    )
    where = f"{files.folder.name}, {stored.kind}"
    return Request(stored.kind, values, folder, where, stored.inherited, displaced)


def _with_files(
    stored: StoredRequest, values: Mapping[str, Any], folder: Path, files: _InputFiles
) -> dict[str, Any]:
    """The values, with each file's path as it must be given today."""
    found = dict(values)
    for name, value in values.items():
        if name in stored.frames:
            found[name] = unpacked(stored.frames[name])
        elif value == IN_MEMORY:
            raise InputError(
                "it was given as data in memory, which a result does not store. Run the program "
                "again, or give the data as a file.",
                name,
                str(files.folder),
                code="input_in_memory",
            )
        if name in stored.files:
            path = files.today(stored.files[name])
            typed, mark, layer = value.partition(LAYER_MARK)
            files.needed += [path] * (not path.exists())
            found[name] = value if folder / typed == path else f"{path}{mark}{layer}"
    return found


def _from_runs(record: Record, files: _InputFiles) -> Iterator[StoredRequest]:
    """Results of 0.2.0 and earlier hold each run's keys, and not what was asked."""
    for (kind, rows), group in groupby(record.studies, lambda r: (r.kind, r.inputs.get("rows"))):
        runs = list(group)
        if isinstance(rows, str) and rows != IN_MEMORY and not rows.startswith("@"):
            yield from _of_rows(runs, _as_request(kind, {"rows": rows}, files), files)
        else:
            yield from _one_by_one(runs, files)


def _one_by_one(runs: Sequence[Stored], files: _InputFiles) -> Iterator[StoredRequest]:
    for run in runs:
        values = {name: value for name, value in _given(run).items() if name != "sweep"}
        if values.pop("rows", None) is not None:
            values.pop("columns", None)
            if files.record.incomplete:
                problem = "Rows that the stored run rejected were not stored, and are not run."
                warn("risk", "incomplete_source", problem)
        named = {"name": run.name} if run.name != run.kind else {}
        yield _as_request(run.kind, values | named, files)


def _of_rows(
    runs: Sequence[Stored], table: StoredRequest, files: _InputFiles
) -> Iterator[StoredRequest]:
    """A study's own keys are those of its runs that their rows did not fill."""
    path = files.today(table.files["rows"])
    digest = files.record.input_files.get(table.files["rows"])
    request = _request(_as_request(table.kind, _given(runs[0]), files), files)
    if files.needed:
        return
    if digest is None or Source(path.name, path).hashes().get(str(path)) != digest:
        warn(
            "risk",
            "stored_rows",
            f"The stored result does not say which keys came from {path.name}, so the stored "
            "stations are run again, and not the rows that the file has now.",
        )
        yield from _one_by_one(runs, files)
        return
    with notices.collecting():
        filled = filled_keys(request)
    if len(filled) != len(runs):  # some were rejected, or two studies shared the table
        yield from _one_by_one(runs, files)
        return
    own = {
        name: value
        for run, cells in zip(runs, filled, strict=True)
        for name, value in _given(run).items()
        if name not in cells and name != "name"
    }
    yield _as_request(table.kind, own, files)


def _given(run: Stored) -> dict[str, Any]:
    return {name: run.inputs[name] for name in run.given if run.inputs.get(name) is not None}


def _as_request(kind: str, values: dict[str, Any], files: _InputFiles) -> StoredRequest:
    keys = declaration(kind).declared()
    paths = {
        name: files.named(value.partition(LAYER_MARK)[0])
        for name, value in values.items()
        if name in keys and keys[name].names_a_file(value)
    }
    study_files = [name for name in files.record.input_files if name.endswith(".toml")]
    home = Path(posix(next(iter([*study_files, *paths.values()]), "."))).parent
    return StoredRequest(kind, values, str(home), paths)
