"""What the panel holds: studies as they were typed, and which of their keys apply."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .. import bundle
from ..bundle import Key
from ..parameters import output_keys

LAYER = "qgis layer"  # a value {LAYER: id, "selected": bool} is a layer of the project


def is_layer(value: Any) -> bool:
    """Whether a value stands for a layer of the project."""
    return isinstance(value, dict) and LAYER in value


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
        wanted = everything or self.keys[name].essential or self.keys[name].required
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
        self.summary = " ".join(described["description"].split("\n\n")[0].split())
        self.values = {name: v for name, v in (values or {}).items() if name in self.keys}

    def inherit(self, other: Study) -> None:
        """Take the values of the keys that mean the same in both, so a station is typed once."""
        for name, value in other.values.items():
            if self._shares(name, other) and self.applies(name) and not self.rivals(name):
                self.set(name, value)

    def _shares(self, name: str, other: Study) -> bool:
        if name not in self.keys:
            return False
        mine, theirs = self.keys[name], other.keys[name]
        owner = mine.owner_with(other.with_defaults() | self.values)
        if owner != theirs.owner_with(other.with_defaults()):
            return False
        same_kind = (mine.type, mine.many, mine.group) == (theirs.type, theirs.many, theirs.group)
        value = other.values[name]
        offered = (
            not mine.choices
            or bool(mine.file)
            or all(item in mine.choices for item in (value if isinstance(value, list) else [value]))
        )
        return offered and (same_kind or owner in ("station", "site"))


class Document:
    """The studies of one study file, which run together onto one map."""

    def __init__(self, studies: Sequence[Study] = (), path: Path | None = None) -> None:
        self.studies = list(studies) or [Study("contour")]
        self.path = path
        self.folder = path.parent if path else None  # that typed paths are relative to
        self.made: list[str] = []  # the folders of its results, which it may replace
        self._drafts: dict[str, Study] = {}
        where = "By default a new folder beside the project, named after the study."
        out = Key("out", "Results folder", where, essential=True, file="folder", folder=True)
        self.output = Entries([out, *(key for key in output_keys() if key.name != "scheduler")])

    def formats(self) -> list[str]:
        """What a run writes. Unasked, a contour gets its sheet, but a table of them does not."""
        contours = [study for study in self.studies if study.kind == "contour"]
        usual = [*bundle.description()["default_formats"]]
        chosen = self.output.values.get("formats")
        if not chosen:
            few = bool(contours) and not any("rows" in study.values for study in contours)
            return usual + ["pdf"] * few
        # The engine would refuse a sheet with no contour, and only once it had computed.
        return [name for name in chosen if name != "pdf" or contours] or usual

    def change_kind(self, index: int, kind: str) -> None:
        """What was typed for the earlier kind comes back with it."""
        earlier = self.studies[index]
        self.studies[index] = self._drafts.pop(kind, Study(kind))
        self.studies[index].inherit(earlier)
        self._drafts[earlier.kind] = earlier

    def state(self) -> dict[str, Any]:
        """As JSON takes it, for the project file."""
        return {
            "studies": [{"kind": study.kind, "values": study.values} for study in self.studies],
            "output": self.output.values,
            "path": self.path and str(self.path),
            "folder": self.folder and str(self.folder),
            "made": self.made,
        }

    @classmethod
    def of(cls, state: dict[str, Any]) -> Document:
        known = [study for study in state["studies"] if study["kind"] in bundle.studies()]
        path = Path(state["path"]) if state.get("path") else None
        document = cls([Study(study["kind"], study["values"]) for study in known], path)
        document.folder = Path(state["folder"]) if state.get("folder") else document.folder
        document.output.values, document.made = state["output"], state.get("made", [])
        return document
