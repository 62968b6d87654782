"""One verdict for many runs, and notices in brief."""

import pytest

from zonecast.base.notices import Notice
from zonecast.schema.overview import folded, in_brief, worst_first
from zonecast.schema.result import Result, Run
from zonecast.schema.verdict import Verdict


def judged(*margins_db, **more):
    runs = [Run("test", f"R{n}", verdict=Verdict.of_margin(m)) for n, m in enumerate(margins_db)]
    return Result(runs=runs, **more)


@pytest.mark.parametrize(
    ("margins_db", "state"),
    [((3, 0), "met"), ((3, -0.01), "exceeded"), ((float("inf"),) * 2, "met")],
)
def test_the_whole_fails_if_any_run_does(margins_db, state):
    verdict = judged(*margins_db).verdict
    assert (verdict.state, verdict.margin_db) == (state, min(margins_db))


def test_the_whole_counts_the_failures_and_names_the_worst():
    result = judged(5, -2, -30, 1)
    assert [run.name for run in worst_first(result.runs)] == ["R2", "R1", "R3", "R0"]
    assert all(text in result.verdict.words for text in ("2 of 4", "−30 dB", "R2"))
    assert next(iter(result.findings.values())) == str(result.verdict)


def test_rows_that_were_not_run_keep_the_whole_from_being_met():
    passing, failing = (judged(5, margin, rows_not_run=2).verdict for margin in (1, -1))
    assert (passing.state, failing.state) == ("neither", "exceeded")
    assert "2 rejected rows" in passing.limits[0]


def test_notices_of_many_runs_that_differ_in_figures_are_one_with_the_range():
    far = [Notice("risk", "far", f"By P.452, {km} km.", [km]) for km in ("1,541", "468", "999")]
    (one,) = folded(far)
    assert (one.message, len(one.names)) == ("By P.452, 468 to 1,541 km.", 3)


def test_two_notices_of_one_run_and_notices_in_other_words_stay_apart():
    texts = {"p is 1 %.": "A", "p is 20 %.": "A", "Column 8b-fss.": "B", "Column 7b-fss.": "C"}
    assert [n.message for n in folded(Notice("risk", "x", t, [n]) for t, n in texts.items())] == [
        *texts
    ]


def test_only_risks_are_shown_and_a_limit_is_not_said_again():
    levels = {"A.": "risk", "B.": "note", "C.": "note", "D.": "assumption", "E.": "risk"}
    run = Run("test", "test", verdict=Verdict("Far").limited("E."))
    result = Result(runs=[run], warnings=[Notice(lv, text, text) for text, lv in levels.items()])
    assert in_brief(result) == (["A."], "1 assumption and 2 notes")
