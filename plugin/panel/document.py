"""What the panel holds: studies as they were typed, and which of their keys apply."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from .. import bundle
from ..bundle import Key, owner_among
from ..fields import output_keys
from . import subjects

LAYER = "qgis layer"  # a value {LAYER: id, "selected": bool} is a layer of the project
JOIN = " + "  # as `columns` joins fields
_OF_ONE_STUDY = ("name",)
_LOADED = ("gpkg", "csv", "tif")  # the formats that become layers


def is_layer(value: Any) -> bool:
    """Whether a value stands for a layer of the project."""
    return isinstance(value, dict) and LAYER in value


def summary_of(kind: str) -> str:
    """What a study is for, in a sentence."""
    return " ".join(bundle.studies()[kind]["description"].split("\n\n")[0].split())


class Entries:
    """The values of some keys. Each is text, or is still as a study file gave it."""

    def __init__(self, keys: Sequence[Key], alternatives: Sequence[Sequence[str]] = ()) -> None:
        self.keys, self.alternatives = {key.name: key for key in keys}, alternatives
        self.values: dict[str, Any] = {}
        self._aside: dict[str, Any] = {}
        self.typed_rows: dict[str, Any] = {}  # by key, while a layer or a file is in their place
        self.spare_columns: dict[str, str] = {}  # whose fields the present tables do not have

    def set(self, name: str, value: Any) -> None:
        """None clears. What this choice makes idle is put aside until it applies again.

        A value that never applied stays, so that nothing in a study file is passed over.
        """
        applied = [other for other in self.values if other != name and self.applies(other)]
        self.values.pop(name, None)
        self._aside.pop(name, None)
        if value is not None:
            self.values[name] = value
        while idle := [n for n in applied if n in self.values and not self.applies(n)]:
            self._aside[idle[0]] = self.values.pop(idle[0])
        while due := [n for n in self._aside if self.applies(n) and not self.rivals(n)]:
            self.values[due[0]] = self._aside.pop(due[0])

    def change_table(self, name: str, value: Any, fields: Callable[[], list[str]]) -> Any:
        """The `columns` for another table, with those choices of fields that it has too."""
        columns = self.values.get("columns") or {}
        if not isinstance(columns, dict):
            return columns
        chosen, prefix = self.spare_columns | columns, f"{name}."
        own = {entry: text for entry, text in chosen.items() if entry.startswith(prefix)}
        present = fields() if own and value else []
        kept = {entry: text for entry, text in columns.items() if entry not in own}
        for entry, text in own.items():
            parts = str(text).split(JOIN)
            found = [p for p in parts if p in present or p.rpartition(" in ")[0] in present]
            if found == parts or text in present:
                kept[entry] = text
            elif found and entry == f"{prefix}ignore":
                kept[entry] = JOIN.join(found)
        self.spare_columns = {entry: text for entry, text in chosen.items() if entry not in kept}
        return kept or None

    def applies(self, name: str) -> bool:
        # A table of rows may give any key, so that nothing can be ruled out.
        return "rows" in self.values or self.keys[name].applies(self.with_defaults())

    def with_defaults(self) -> dict[str, Any]:
        return {name: key.default for name, key in self.keys.items()} | self.values

    def rivals(self, name: str) -> list[str]:
        """The keys that are given in place of this one."""
        groups = (group for group in self.alternatives if name in group)
        return [other for g in groups for other in g if other != name and other in self.values]

    def shown(self, name: str, everything: bool) -> bool:
        key, value = self.keys[name], self.values.get(name)
        if name == "columns" and isinstance(value, dict) and all("." in entry for entry in value):
            return everything  # the lists of each table's fields show them
        wanted = everything or key.in_sight or key.essential or key.required
        return name in self.values or (wanted and self.applies(name) and not self.rivals(name))

    def clashes(self) -> dict[str, str]:
        return {
            name: f"Give this or “{self.keys[rivals[0]].label}”, not both."
            for name in self.values
            if (rivals := self.rivals(name))
        }

    def missing(self) -> list[str]:
        required = () if "rows" in self.values else (k for k in self.keys.values() if k.required)
        return [
            key.name
            for key in required
            if key.name not in self.values and not self.rivals(key.name)
        ]


class Study(Entries):
    def __init__(self, kind: str, values: dict[str, Any] | None = None) -> None:
        described = bundle.studies()[kind]
        super().__init__([*map(Key.described, described["keys"])], described["alternatives"])
        self.kind, self.title = kind, str(described["title"])
        self.values = {name: v for name, v in (values or {}).items() if name in self.keys}
        self.drafts: dict[str, Study] = {}  # what was typed for other kinds, in its place
        self.inherited: dict[str, Any] | None = None  # its values as they came from another kind
        self.output: dict[str, Any] = {}  # its title, formats and folder, while it is a draft
        self._read: dict[tuple[str, str], float] = {}  # by key and typed text

    def note_place(self, numbers: dict[str, Any]) -> None:
        """Keep how the engine read the latitude and the longitude."""
        for name in ("lat", "lon"):
            if numbers.get(name) is not None:
                self._read[name, str(self.values.get(name))] = numbers[name]

    def place(self) -> list[float] | None:
        """Its latitude and longitude, if they are plain numbers or the engine has read them."""
        typed = [(name, str(self.values.get(name))) for name in ("lat", "lon")]
        with suppress(ValueError):
            place = [self._read[each] if each in self._read else float(each[1]) for each in typed]
            return place if all(abs(degrees) <= 360 for degrees in place) else None
        return None

    def is_unnamed(self) -> bool:
        """Whether it is one station, known only by its place."""
        return "lat" in self.keys and not self.values.keys() & {"name", "rows", "stations"}

    def subject(self, part_of: Callable[[Any], Any]) -> list[Any]:
        """Its own entry in a subject."""
        parts = {name: part for name, value in self.values.items() if (part := part_of(value))}
        whose = [self.values.get(name) for name in ("name", "rows", "stations")]
        applications = self.values.get("links") if self.kind == "licensing" else None
        place = [[self.values.get("lat"), self.values.get("lon")], self.place()]
        about = [self.kind, *whose, applications, parts, *[place] * self.is_unnamed()]
        return list(json.loads(json.dumps(about)))  # as it is once stored

    def anchor(self, folder: str) -> None:
        """Spell out the paths that were typed relative to a folder."""
        for name, value in self.values.items():
            with suppress(OSError, ValueError):
                typed = self.keys[name].file and isinstance(value, str)
                if typed and (Path(folder) / value.partition("|")[0]).exists():
                    self.values[name] = str(Path(folder) / value)

    def inherit(self, other: Study) -> None:
        """Take the values of the keys that mean the same in both, so a station is typed once."""
        for name, value in other.values.items():
            if name in _OF_ONE_STUDY or not self._shares(name, other):
                continue
            if self.applies(name) and not self.rivals(name):
                self.set(name, value)
        entries = other.values.get("columns")
        if isinstance(entries, dict):
            tables = ("", *self.values)
            kept = {n: v for n, v in entries.items() if n.rpartition(".")[0] in tables}
            self.set("columns", kept or None)

    def state(self) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "values": self.values,
            "drafts": [draft.state() for draft in self.drafts.values()],
            "output": self.output,
            "typed rows": self.typed_rows,
        }

    @classmethod
    def of(cls, state: dict[str, Any]) -> Study:
        study = cls(state["kind"], state["values"])
        study.output = dict(state.get("output", {}))
        study.typed_rows = dict(state.get("typed rows", {}))
        study.drafts = {each["kind"]: cls.of(each) for each in _known(state.get("drafts", ()))}
        return study

    def _shares(self, name: str, other: Study) -> bool:
        if name not in self.keys:
            return False
        mine, theirs = self.keys[name], other.keys[name]
        owner = owner_among(mine.owner, mine.other_owners, other.with_defaults() | self.values)
        if owner != owner_among(theirs.owner, theirs.other_owners, other.with_defaults()):
            return False
        if "stations" in (*self.keys, *other.keys):
            return owner == "site"  # one station's values must not fill the blanks of many
        if "emissions" in self.keys and mine.group == "Radio" and name != "service":
            return False  # each emission has its own
        same_kind = (mine.type, mine.many, mine.group) == (theirs.type, theirs.many, theirs.group)
        value = other.values[name]
        offered = (
            not mine.choices
            or bool(mine.file)
            or all(item in mine.choices for item in (value if isinstance(value, list) else [value]))
        )
        return offered and (same_kind or owner in ("station", "site"))


def _known(studies: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
    return [study for study in studies if study["kind"] in bundle.studies()]


class Document:
    """The studies of one study file, which run together onto one map."""

    def __init__(self, studies: Sequence[Study] = (), path: Path | None = None) -> None:
        self.studies, self.index = list(studies) or [Study("contour")], 0
        self.path = path
        self.folder = path.parent if path else None  # that typed paths are relative to
        self.links: list[list[Any]] = []  # each subject that was run, with the identity of its case
        where = "By default a new folder beside the project, named after the study."
        out = Key("out", "Results folder", where, essential=True, file="folder", folder=True)
        self.output = Entries([out, *(key for key in output_keys() if key.name != "scheduler")])

    @property
    def study(self) -> Study:
        """The one that is shown."""
        return self.studies[self.index]

    def has_values(self) -> bool:
        return any(study.values or study.drafts for study in self.studies)

    def with_drafts(self) -> Iterator[Study]:
        for study in self.studies:
            yield from (study, *study.drafts.values())

    def lost_from(self, earlier: Document) -> list[str]:
        """The titles of another's studies whose typed values are not here."""
        here = [(study.kind, study.values) for study in self.with_drafts()]
        typed = (s for s in earlier.with_drafts() if s.values not in ({}, s.inherited))
        return [*dict.fromkeys(s.title for s in typed if (s.kind, s.values) not in here)]

    def papers(self) -> list[str]:
        """The formats of its studies' sheets and dossiers."""
        described = (bundle.studies()[study.kind] for study in self.studies)
        return [*dict.fromkeys(name for study in described for name in study["papers"])]

    def formats(self) -> list[str]:
        """What a run writes. Unasked, a station gets its papers, but a table of them does not."""
        chosen = self.output.values.get("formats")
        if not chosen:
            few = not any("rows" in study.values for study in self.studies)
            chosen = [*bundle.description()["default_formats"], *self.papers() * few]
        chosen = [name for name in chosen if name != "pdf" or name in self.papers()]
        return [*dict.fromkeys([*_LOADED, *chosen])]

    def subject(self, part_of: Callable[[Any], Any]) -> list[Any]:
        """What it is about. Other values leave it the same case, and another subject does not."""
        return [self.output.values.get("out"), *(study.subject(part_of) for study in self.studies)]

    def link(self, subject: list[Any], identity: str) -> None:
        others = [link for link in self.links if link[0] != subject and link[1] != identity]
        self.links = [*others, [subject, identity]]

    def linked(self, subject: list[Any]) -> str:
        """The identity of the latest case that a subject gave, or nothing."""
        latest = reversed(self.links)
        return next((identity for each, identity in latest if subjects.is_same(each, subject)), "")

    def take_up(self, identity: str, run: Document) -> bool:
        """Give the studies that are about a case the values of its latest run, if those differ."""
        about: list[Any] = next(
            (subject[1:] for subject, each in self.links if each == identity), []
        )
        if not len(about) == len(run.studies) == len(self.studies):
            return False
        pairs = []
        for shown, ran, entry in zip(self.studies, run.studies, about):
            own = shown if shown.kind == ran.kind else shown.drafts.get(ran.kind)
            if own is None or not subjects.same_stations(own.subject(lambda _: None), entry):
                return False
            pairs.append((own, ran))
        differs = any(own.values != ran.values for own, ran in pairs)
        for own, ran in pairs:
            own.values = ran.values
        first = pairs[0][0]
        output = self.output.values if first in self.studies else first.output
        for name in ("title", "formats"):
            output.pop(name, None)
        output |= run.output.values
        return differs

    def change_kind(self, kind: str) -> None:
        """What was typed for a kind comes back with it. A kind with nothing gets the station."""
        earlier = self.study
        drafts, earlier.drafts = earlier.drafts, {}
        if (study := drafts.pop(kind, None)) is None:
            study = Study(kind)
            study.inherit(earlier)
            study.inherited = dict(study.values)
        if len(self.studies) == 1:  # several share one map, and so its title and formats
            earlier.output, self.output.values, study.output = self.output.values, study.output, {}
        if earlier.values not in ({}, earlier.inherited) or earlier.output:
            drafts[earlier.kind] = earlier
        self.studies[self.index], study.drafts = study, drafts

    def follow(self, earlier: Document) -> None:
        """Take the place of another, and keep what was typed there for other kinds."""
        shown = Study.of(earlier.study.state())
        drafts, shown.drafts = shown.drafts, {}
        if len(earlier.studies) == 1:
            shown.output = dict(earlier.output.values)
        drafts |= {shown.kind: shown} if shown.values not in ({}, earlier.study.inherited) else {}
        self.study.drafts = {kind: each for kind, each in drafts.items() if kind != self.study.kind}
        self.links = list(earlier.links)

    def unlink(self) -> None:
        """Its own studies have given no result yet, though its drafts may have."""
        kinds = {study.kind for study in self.studies}
        self.links = [link for link in self.links if not kinds & subjects.kinds_of(link[0])]

    def state(self) -> dict[str, Any]:
        """As JSON takes it, for the project file."""
        return {
            "studies": [study.state() for study in self.studies],
            "index": self.index,
            "output": self.output.values,
            "path": self.path and str(self.path),
            "folder": self.folder and str(self.folder),
            "links": self.links,
        }

    @classmethod
    def of(cls, state: dict[str, Any]) -> Document:
        path = Path(state["path"]) if state.get("path") else None
        document = cls([*map(Study.of, _known(state["studies"]))], path)
        document.index = min(state.get("index", 0), len(document.studies) - 1)
        document.folder = Path(state["folder"]) if state.get("folder") else document.folder
        document.output.values, document.links = dict(state["output"]), [*state.get("links", ())]
        return document
