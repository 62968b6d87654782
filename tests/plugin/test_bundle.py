"""What can be checked without QGIS."""

import ast
import configparser
import json
import re
import subprocess
import sys
import tomllib
import zipfile

import zonecast
from support import ROOT
from zonecast.studies import KINDS, declaration

SOURCES = [*sorted((ROOT / "plugin").rglob("*.py")), ROOT / "core/zonecast/writers/qgis_styles.py"]


def test_zip_is_one_plugin_folder_with_its_icon_studies_and_engine(plugin_zip):
    folder = zipfile.Path(plugin_zip, "zonecast_qgis/")
    assert [path.name for path in zipfile.Path(plugin_zip).iterdir()] == ["zonecast_qgis"]
    metadata = configparser.ConfigParser()
    metadata.read_string((folder / "metadata.txt").read_text("utf-8"))
    assert metadata["general"]["version"] == zonecast.__version__
    assert (folder / metadata["general"]["icon"]).is_file()
    assert (folder / f"zonecast-{zonecast.__version__}-py3-none-any.whl").is_file()
    studies = json.loads((folder / "studies.json").read_text("utf-8"))["studies"]
    described = {study["kind"]: [key["name"] for key in study["keys"]] for study in studies}
    assert described == {kind: list(declaration(kind).declared()) for kind in KINDS}


def test_plugin_is_python_3_9_and_imports_only_qgis_and_the_standard_library():
    imported = set()
    for path in SOURCES:
        source = path.read_text("utf-8").replace(
            "TYPE_CHECKING:\n    from zonecast", "0:\n    from ."
        )
        for node in ast.walk(ast.parse(source, feature_version=(3, 9))):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module)
    assert {name.partition(".")[0] for name in imported} - sys.stdlib_module_names == {"qgis"}


def test_plugin_avoids_what_qt_6_removed():
    removed = re.compile(r"\bexec_\(|QVariant|QRegExp\b|\b(Qt|Qgis)\.[A-Z]\w+\b(?!\.)")
    assert not [match[0] for path in SOURCES for match in removed.finditer(path.read_text("utf-8"))]


def test_describing_the_studies_needs_only_what_make_plugin_installs():
    code = "import sys, zonecast.cli.describe as d; d.description(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    needed = {re.match(r"[\w-]+", text)[0].replace("-", "_") for text in project["dependencies"]}
    assert needed & {*loaded} <= {"pydantic", "typer", "rich"}  # typer brings rich
