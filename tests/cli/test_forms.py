"""The words and rules by which a form presents the keys."""

import pytest

from support import EXAMPLES
from zonecast.cli import forms
from zonecast.cli.describe import description
from zonecast.engine.studyfile import read_study_file
from zonecast.schema.declaration import column
from zonecast.studies import KINDS, declaration

KEYS = {s["kind"]: {key["name"]: key for key in s["keys"]} for s in description()["studies"]}


def test_every_study_is_in_one_job():
    assert sorted(kind for kinds in forms.JOBS.values() for kind in kinds) == sorted(KINDS)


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


def test_every_key_that_an_example_gives_applies():
    requests = [r for path in EXAMPLES.glob("*/*.toml") for r in read_study_file(path)[1]]
    idle = [
        (request.where, name)
        for request in requests
        for name in declaration(request.kind).unused_among(request.values)
        if name in request.values.keys() - request.inherited.keys() and "rows" not in request.values
    ]
    assert not idle
