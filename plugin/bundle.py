"""What the ZIP carries beside the code: the icon, the engine's wheel and its studies."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from zonecast.schema.conditions import holds, owner_among
else:
    from .conditions import holds, owner_among  # the build copies it here

__all__ = ["owner_among"]

FOLDER = Path(__file__).parent
ICON = str(FOLDER / "icon.svg")


@dataclass(frozen=True)
class Key:
    """One input of a study, as `zonecast describe` gives it."""

    name: str
    label: str
    help: str
    type: str = "text"
    group: str = "Output"
    essential: bool = False
    required: bool = False
    many: bool = False
    choices: tuple[str, ...] = ()
    file: str | None = None
    folder: bool = False  # a file key that also takes a folder
    words: bool = False  # a file key that also takes text, such as countries' names
    default: Any = None
    default_text: str = ""
    options: dict[str, str] = field(default_factory=dict)  # choices and named sources, in words
    when: Sequence[Sequence[dict[str, Any]]] = ()  # the clauses of the condition for it to apply
    owner: str = "study"
    in_sight: bool = False  # in the panel, without being asked for
    fed_by: Sequence[str] = ()  # the outputs of other studies that suit it, as [KIND/]NAME
    has_fields: bool = False  # a table whose fields the engine can list
    inherits: bool = False  # a table whose blanks take the form's values
    typed_columns: dict[str, str] = field(default_factory=dict)  # headings, if it may be typed
    row_keys: Sequence[str] = ()  # the other columns that it may then have
    other_owners: Sequence[Sequence[Any]] = ()  # each with the clauses of its condition

    @classmethod
    def described(cls, details: dict[str, Any]) -> Key:
        return cls(**{part.name: details[part.name] for part in fields(cls)})

    def applies(self, values: Mapping[str, Any]) -> bool:
        """Whether the engine uses it beside these values, which include the defaults."""
        return holds(self.when, values)

    @property
    def unset_text(self) -> str:
        """What a field says while it is empty."""
        defaults = self.default if isinstance(self.default, list) else [self.default]
        words = [self.options.get(value) for value in defaults]
        text = ", ".join(filter(None, words)) or self.default_text
        return "Required" if self.required else f"Default: {text}" if text else "Not set"


def in_groups(keys: Sequence[Key]) -> dict[str, list[Key]]:
    """Keys by the headings of a form."""
    # Where the stations come from a table, the keys of one station matter less than the links.
    tabled = any(key.inherits and key.essential and not key.typed_columns for key in keys)
    first = ("Study", "Station", "Links" if tabled else "Radio")
    names = dict.fromkeys([*first, *(key.group for key in keys)])
    groups = {name: [key for key in keys if key.group == name] for name in names}
    return {name: members for name, members in groups.items() if members}


def with_labels(message: str, keys: Iterable[Key]) -> str:
    """The engine's message, with each key called what its field is."""
    labels = {key.name: key.label for key in keys}
    name, colon, problem = message.partition(": ")
    lead, text = (labels[name] + colon, problem) if name in labels else ("", message)
    if not lead and re.match(r"[^:]*\.\w{2,7}[,:]", text):
        return message  # about a file, in which they are headings
    # Of the keys that are plain words, most are meant as words. Quoted text is the user's own.
    word = r"[a-z0-9]+(?:_[a-z0-9]+)+|dem|tle|lat|lon|n0|[a-z]+(?= = )|(?<= in )columns"
    named = rf'"[^"]*"|(?<![\w/\\.-])(?:{word})(?![\w/\\-]|\.\w)'
    quoted = {name: f"“{label.partition(' (')[0]}”" for name, label in labels.items()}
    listed = r"(?:(?<=”, )|(?<=” and )|(?<=” or ))[a-z]+(?=,| and | or | are )"
    for pattern in (named, listed, listed):  # a plain word in a list of keys is one too
        text = re.sub(pattern, lambda match: quoted.get(match[0], match[0]), text)
    return lead + text


@cache
def description() -> dict[str, Any]:
    """The output of `zonecast describe` that the ZIP carries."""
    described: dict[str, Any] = json.loads((FOLDER / "studies.json").read_bytes())
    return described


def studies() -> dict[str, dict[str, Any]]:
    """Each study's declaration, by its kind."""
    return {study["kind"]: study for study in description()["studies"]}


def keys_of(kinds: Iterable[str]) -> list[Key]:
    """The keys of some studies. A kind that is no study, such as a comparison, has none."""
    known = (studies()[kind] for kind in kinds if kind in studies())
    return [Key.described(key) for study in known for key in study["keys"]]


def version() -> str:
    """The version of the engine that the ZIP carries."""
    return str(description()["version"])


def wheel() -> Path | None:
    """The engine's wheel, if the ZIP carries it."""
    return next(FOLDER.glob(f"zonecast-{version()}-*.whl"), None)
