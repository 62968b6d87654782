"""Runs every sh, python and toml block of the docs, a page at a time in an empty folder."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from support import ROOT
from terrain_server import serving

PAGES = sorted(
    p.relative_to(ROOT).as_posix() for p in [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]
)
# These set up an environment or run for minutes, so here they are only checked to exist.
SET_UP = re.compile(
    r"make (\w+)|pip install \"?\.(?:\[(.*)\])?|python (benchmarks/\S+|scripts/\S+)"
)


def blocks(page):
    return re.findall(
        r"^```(sh|python|toml)\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.S | re.M
    )


def exists(command):
    target, extras, script = command.groups()
    if target:
        return f"\n{target}:" in (ROOT / "Makefile").read_text()
    declared = (ROOT / "pyproject.toml").read_text()
    return (
        (ROOT / script).exists()
        if script
        else not extras or all(f"\n{e} = [" in declared for e in extras.split(","))
    )


@pytest.fixture
def mirror(monkeypatch, tmp_path_factory):
    with serving(monkeypatch, tmp_path_factory.mktemp("cache")) as served:
        yield served


@pytest.mark.thorough
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)])
def test_every_snippet_runs(page, tmp_path, mirror):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"

    def run(*words):
        done = subprocess.run(
            words, cwd=tmp_path, env=os.environ | {"PATH": path}, capture_output=True, text=True
        )
        assert done.returncode == 0, f"{words[-1]}\n{done.stderr}"

    python = ""
    for language, text in blocks(page):
        if language == "python":
            python += text
        elif language == "toml":
            (tmp_path / "study.toml").write_text(text, "utf-8")
            run("zonecast", "run", "study.toml", "--formats", "csv", "-o", "checked")
        else:
            lines = text.splitlines()
            assert all(exists(found) for found in map(SET_UP.match, lines) if found)
            run("bash", "-ec", "\n".join(line for line in lines if not SET_UP.match(line)))
    if python:
        run("python", "-c", python)


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(
        r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", (ROOT / page).read_text("utf-8")
    ):
        target = (ROOT / page).parent / file if file else ROOT / page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in {re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings}


def test_the_typed_signatures_are_up_to_date(tmp_path):
    built = tmp_path / "signatures.pyi"
    subprocess.run([sys.executable, ROOT / "scripts/build_signatures.py", built], check=True)
    kept = ROOT / "core/zonecast/engine/signatures.pyi"
    assert built.read_text("utf-8") == kept.read_text("utf-8"), "run make docs"


def test_the_reference_is_up_to_date(tmp_path):
    subprocess.run([sys.executable, ROOT / "scripts/build_reference.py", tmp_path], check=True)
    built, kept = (
        {p.name: p.read_text("utf-8") for p in f.iterdir()}
        for f in (tmp_path, ROOT / "docs/reference")
    )
    assert built == kept, "run make docs"
