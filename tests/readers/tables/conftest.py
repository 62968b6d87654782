from dataclasses import replace

import pytest

from zonecast.base.notices import collecting
from zonecast.readers.tables.table import read_table
from zonecast.schema.named_columns import naming_columns
from zonecast.schema.source import Source
from zonecast.studies import declaration


@pytest.fixture
def stations(tmp_path):
    """Reads text, or a saved file, as the `rows` of a contour."""
    keys = [replace(key, default=None) for key in declaration("contour").declared().values()]

    def reading(content, columns=None, encoding="utf-8"):
        path = tmp_path / "rows.csv" if isinstance(content, str) else content
        if isinstance(content, str):
            path.write_text(content, encoding)
        entries = columns and declaration("contour").declared()["columns"].parse(columns)
        with collecting() as noticed, naming_columns(entries, ["rows"]):
            table = read_table(Source.of(path, "rows"), keys)
        table.said = " ".join([*noticed.warnings, *noticed.topics.get("readings", ())])
        return table

    return reading
