"""Writes the studies of a form as a TOML study file."""

import json
import re
import shutil
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from zonecast.base import notices
from zonecast.base.errors import OutputError
from zonecast.base.version import FORMAT
from zonecast.schema.declaration import Key
from zonecast.schema.notation import split_list
from zonecast.schema.source import Source
from zonecast.studies import declaration
from zonecast.writers.staging import staging

_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?")
_BY_HAND = re.compile(rb"(^|\s)#|^\s*\[(defaults|station)", re.MULTILINE)


def write_study_file(
    path: Path, title: str, studies: Sequence[dict[str, Any]], folder: Path
) -> Path | None:
    """Write a study file.

    `folder` is what the values' paths are relative to. Returns the copy kept, if any.
    """
    lines = [f"format = {FORMAT}", *([f"title = {_toml(title)}"] if title else [])]
    for study in studies:
        lines += ["", f"[[{study['kind']}]]"]
        for name, key in declaration(study["kind"]).declared().items():
            if name in study["values"]:
                value = _stored(key, study["values"][name], folder, path.absolute().parent)
                lines.append(f"{name} = {_toml(value)}")
    kept = None
    try:
        with staging(path.parent) as stage:
            (stage / path.name).write_text("\n".join(lines) + "\n", "utf-8")
            if path.is_file() and _BY_HAND.search(path.read_bytes()):
                copies = (path.with_name(f"{path.name}.{n}.bak") for n in range(1, 10_000))
                kept = Path(shutil.copy(path, next(c for c in copies if not c.exists())))
            (stage / path.name).replace(path)
    except OSError as error:
        raise OutputError(
            f"could not write {path}: {error.strerror}.", code="cannot_write"
        ) from None
    return kept


def _stored(key: Key, value: Any, folder: Path, home: Path) -> Any:
    """What was typed stays as it is, with its unit or its fault, unless it is a bare number."""
    if not isinstance(value, str):
        return value
    if key.type in ("number", "integer"):
        items = split_list(value) if key.many else [value.strip()]
        if items and all(map(_PLAIN_NUMBER.fullmatch, items)):
            numbers = [json.loads(item) for item in items]
            return numbers if key.many else numbers[0]
    with suppress(ValueError), notices.collecting():
        source = key.parse(value, (folder,))
        if isinstance(source, Source) and source.path:
            inside = source.path.is_relative_to(home)
            text = (source.path.relative_to(home) if inside else source.path).as_posix()
            return text + (f"|layername={source.layer}" if source.layer else "")
    return value


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_toml(k)} = {_toml(item)}" for k, item in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    if isinstance(value, float):
        return repr(value)
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
