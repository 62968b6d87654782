"""The words and rules by which a form presents the keys."""

import re
from fnmatch import fnmatchcase

import pytest

from support import EXAMPLES
from zonecast.cli import forms
from zonecast.cli.describe import description
from zonecast.engine.studyfile import read_study_file
from zonecast.schema.declaration import column
from zonecast.studies import KINDS, declaration

KEYS = {s["kind"]: {key["name"]: key for key in s["keys"]} for s in description()["studies"]}
NAMES = {name for keys in KEYS.values() for name in keys}


def test_every_name_in_the_rules_and_labels_is_declared():
    assert {*forms._LABELS} <= NAMES
    assert sorted(kind for kinds in forms.JOBS.values() for kind in kinds) == sorted(KINDS)
    for _, rule, keys in forms._WHEN:
        assert {*re.findall(r"(?<![=|\w])\w+", rule)} - {"not", "and", "or"} <= NAMES
        assert all(any(fnmatchcase(name, key) for name in NAMES) for key in keys.split()), keys
    for keys in KEYS.values():
        for test in (test for key in keys.values() for tests in key["when"] for test in tests):
            assert {*test["values"]} <= {*keys[test["key"]]["choices"], "True", "False"}


@pytest.mark.parametrize("kind", KINDS)
def test_no_two_fields_and_no_two_options_read_alike(kind):
    labels = [key["label"] for key in KEYS[kind].values()]
    assert len({*labels}) == len(labels)
    for key in KEYS[kind].values():
        assert {*key["choices"]} <= {*key["options"]}
        assert len({*key["options"].values()}) == len(key["options"])


def test_services_and_named_terrain_are_in_words_and_a_new_choice_is_spelt_out():
    assert KEYS["contour"]["service"]["options"]["srs"] == "Space research"
    assert [*KEYS["siting"]["dem"]["options"]] == ["copernicus", "copernicus30"]
    new = column("novelty", "text", choices=("s1528_leo", "earth_stations"))
    assert [*forms.options(new).values()] == ["S.1528 LEO", "Earth stations"]
    assert forms.conditions(declaration("contour"), "novelty") == []


def test_every_key_that_an_example_gives_applies():
    def holds(test, values, keys):
        value = values.get(test["key"], keys[test["key"]]["default"])
        items = {*map(str, value if isinstance(value, list) else [value])} - {"None"}
        return bool(items & {*test["values"]} if test["values"] else items) != test["negated"]

    requests = [r for path in EXAMPLES.glob("*/*.toml") for r in read_study_file(path)[1]]
    idle = [
        (request.where, name)
        for request in requests
        for name in request.values
        for tests in KEYS[request.kind][name]["when"]
        if "rows" not in request.values
        if not any(holds(test, request.values, KEYS[request.kind]) for test in tests)
    ]
    assert not idle
