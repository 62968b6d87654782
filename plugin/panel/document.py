"""What the panel holds: studies as they were typed, and which of their keys apply."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from .. import bundle
from ..bundle import Key, owner_among
from ..fields import output_keys

LAYER = "qgis layer"  # a value {LAYER: id, "selected": bool} is a layer of the project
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
        drafts = [{"kind": kind, "values": draft.values} for kind, draft in self.drafts.items()]
        return {"kind": self.kind, "values": self.values, "drafts": drafts}

    @classmethod
    def of(cls, state: dict[str, Any]) -> Study:
        study = cls(state["kind"], state["values"])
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

    def subject(self, selection_of: Callable[[Any], list[int]]) -> list[Any]:
        """What it is about. Other values leave it the same case, and another subject does not."""
        about: list[Any] = [self.output.values.get("out")]
        for study in self.studies:
            selections = {n: ids for n, v in study.values.items() if (ids := selection_of(v))}
            whose = [study.values.get(name) for name in ("name", "rows", "stations")]
            applications = study.values.get("links") if study.kind == "licensing" else None
            about.append([study.kind, *whose, applications, selections])
        return list(json.loads(json.dumps(about)))  # as it is once stored

    def link(self, subject: list[Any], identity: str) -> None:
        others = [link for link in self.links if link[0] != subject and link[1] != identity]
        self.links = [*others, [subject, identity]]

    def linked(self, subject: list[Any]) -> str:
        """The identity of the case that a subject gave, or nothing."""
        return next((identity for each, identity in self.links if each == subject), "")

    def change_kind(self, kind: str) -> None:
        """What was typed for a kind comes back with it. A kind with nothing gets the station."""
        earlier = self.study
        drafts, earlier.drafts = earlier.drafts, {}
        if (study := drafts.pop(kind, None)) is None:
            study = Study(kind)
            study.inherit(earlier)
            study.inherited = dict(study.values)
        if earlier.values not in ({}, earlier.inherited):
            drafts[earlier.kind] = earlier
        self.studies[self.index], study.drafts = study, drafts

    def follow(self, earlier: Document) -> None:
        """Take the place of another, and keep what was typed there for other kinds."""
        shown = Study.of(earlier.study.state())
        drafts, shown.drafts = shown.drafts, {}
        drafts |= {shown.kind: shown} if shown.values else {}
        self.study.drafts = {kind: each for kind, each in drafts.items() if kind != self.study.kind}
        self.links = list(earlier.links)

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
        document.output.values, document.links = state["output"], state.get("links", [])
        return document
