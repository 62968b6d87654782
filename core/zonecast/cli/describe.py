"""`zonecast describe`: the studies' declarations as JSON, from which QGIS builds its dialogs."""

import json
from typing import Any

from zonecast.base.version import FORMAT, __version__
from zonecast.cli import forms
from zonecast.cli.examples import listed_examples
from zonecast.schema.columns import display
from zonecast.schema.declaration import Key
from zonecast.schema.study import Study
from zonecast.studies import EXPLAINED, KINDS, declaration
from zonecast.writers.formats import DEFAULT_FORMATS, FORMATS


def describe() -> None:
    """Print every study's keys and outputs as JSON, for other programs."""
    print(json.dumps(description(), indent=1))


def description() -> dict[str, Any]:
    return {
        "program": "zonecast",
        "version": __version__,
        "format": FORMAT,
        "formats": FORMATS,
        "default_formats": DEFAULT_FORMATS,
        "format_words": {name: forms.FORMAT_WORDS.get(name, name) for name in FORMATS},
        "jobs": forms.JOBS,
        "examples": listed_examples(),
        "studies": [_study(declaration(kind)) for kind in KINDS],
    }


def _study(model: type[Study]) -> dict[str, Any]:
    return {
        "kind": model.kind,
        "title": model.title,
        "description": model.description(),
        "keys": [_key(key, model) for key in model.declared().values()],
        "papers": forms.PAPERS.get(model.kind, ()),
        "explained": model.kind in EXPLAINED,
        "sketched": model.kind in forms.SKETCHED,
        "alternatives": model.exclusive(),
        "products": [
            {"form": p.form, "name": p.name, "title": p.title, "columns": dict(p.columns)}
            for p in model.products
        ],
    }


def _key(key: Key, model: type[Study]) -> dict[str, Any]:
    default = None if key.required else key.default
    plain = "name type many length unit group essential required minimum maximum above choices file"
    return {field: getattr(key, field) for field in plain.split()} | {
        "words": key.words is not None,
        "label": key.form_label,
        "owner": key.owner,
        "other_owners": [[other.owner, other.condition.clauses] for other in key.other_owners],
        "in_sight": forms.in_sight(key, model.declared()),
        "fed_by": forms.FED_BY.get(key.name, ()),
        "has_fields": bool(key.file) and key.name in forms.WITH_FIELDS,
        "inherits": key.name in forms.INHERITING,
        "row_keys": forms.row_keys(key, model),
        "typed_columns": forms.TYPED_TABLES.get(key.name, {}),
        "folder": forms.takes_folder(key),
        "options": forms.options(key),
        "when": [tests for rule in key.when for tests in rule.condition.clauses],
        "help": key.explanation,
        "default": default,
        "default_text": display(default).replace("−", "-"),
    }
