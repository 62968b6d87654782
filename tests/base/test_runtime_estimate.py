import pytest

from zonecast.base import progress, runtime_estimate


def announced(**cost):
    said = []
    with runtime_estimate.announced_by(said.append):
        runtime_estimate.expect("The search", "Raise resolution_m.", **cost)
    return said


def test_ordinary_work_is_not_announced():
    assert announced(seconds=60, memory_bytes=5e8) == []


def test_costly_work_is_announced_with_its_estimate_and_its_key():
    assert announced(seconds=3 * 3600, memory_bytes=6e9) == [
        "The search will take about 3 hours and need about 6 GB of memory. Raise resolution_m."
    ]


def test_python_users_get_it_as_a_warning_at_once():
    with pytest.warns(UserWarning, match="about 2 days"):
        runtime_estimate.expect("The search", "Raise resolution_m.", seconds=2 * 86_400)


def test_a_log_is_told_the_time_left(monkeypatch, capsys):
    clock = iter([0, 30, 120, 130])
    monkeypatch.setattr(progress.time, "monotonic", lambda: next(clock, 130))
    with progress.on_terminal("Sweeping", 100) as advance:
        for _ in range(3):
            advance(5)
    assert capsys.readouterr().err == "Sweeping: 10% done, about 18 minutes left\n"
