"""What a study returns for one run, and the result that users get for any number of runs."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from zonecast.base.notices import Notice, Topic
from zonecast.schema.overview import whole_verdict
from zonecast.schema.presentation import Chart, Style
from zonecast.schema.source import Source
from zonecast.schema.verdict import Verdict

if TYPE_CHECKING:
    import geopandas as gpd
    import pandas as pd
    from numpy.typing import NDArray

SOURCE_INDEX = "source_index"  # the column that carries the index of a frame of rows
ASSUMED = "assumed"
ASSUMED_COLUMN = {
    ASSUMED: "The columns whose values did not come from the input. A later study that reads this "
    "layer replaces them with its own keys."
}
Ground = Callable[..., Any]  # heights at arrays of latitude and longitude; NaN where unknown


@dataclass(frozen=True)
class Raster:
    """A grid whose first row is its top edge. NaN is no data."""

    values: NDArray[Any] = field(repr=False)
    bounds: tuple[float, float, float, float]  # outer edges: west, south, east, north
    column: str  # what the values are, as a column would be named: "loss_db"
    crs: str = "EPSG:4326"

    @property
    def transform(self) -> Any:
        from rasterio import Affine

        (west, south, east, north), (height, width) = self.bounds, self.values.shape
        return Affine((east - west) / width, 0, west, 0, (south - north) / height, north)


def as_columns(rows: list[dict[str, Any]]) -> dict[str, list[Any]]:
    """Rows as a dict of columns. A number that a row lacks is NaN."""
    names = dict.fromkeys(name for row in rows for name in row)
    return {name: [row.get(name, math.nan) for row in rows] for name in names}


@dataclass
class Output:
    """One run of one study. Warnings and rejected rows go through `zonecast.notices`.

    `exports` holds what one writer takes, under these names:

    - "pdf": a list of `Sheet`. "gxt": the diagrams of a footprint.
    - "documents": a list of `Document`, for the formats pdf and xlsx.
    - "working": the `Working` of the farthest azimuth or the worst link, for the report, or None.
    - "report_pages": a list of `ReportPage`. The report prints each on a page of its own.
    - "map_tool": `{"script": "NAME.js", "data": {...}}`. The web map embeds writers/assets/NAME.js,
      which must define `function mapTool(map, helpers, data)`, and calls it with the Leaflet map.
      `data` is plain JSON, with no NaN or infinity. assets/map.js lists the helpers.
    """

    # Each is a DataFrame or, which is quicker for a small one, a dict of columns. A layer has a
    # "geometry" column in EPSG:4326, of points, lines or polygons only.
    layers: dict[str, Any] = field(default_factory=dict)
    tables: dict[str, Any] = field(default_factory=dict)
    rasters: dict[str, Raster] = field(default_factory=dict)
    styles: dict[str, Style] = field(default_factory=dict)  # by layer or raster name
    charts: list[Chart] = field(default_factory=list)
    verdict: Verdict | None = None
    findings: dict[str, str] = field(default_factory=dict)  # the headline answers, by label
    resolved: dict[str, Any] = field(default_factory=dict)  # keys whose value the study chose
    exports: dict[str, Any] = field(default_factory=dict)  # by format: what its writer takes
    sources: list[Source] = field(default_factory=list)  # files named inside an input table
    ground: Ground | None = None  # for shaded relief. It must pickle, and must fetch nothing


@dataclass
class Run:
    """The record of one run: what went in, and how to show what came out."""

    kind: str
    name: str
    title: str = ""
    inputs: dict[str, Any] = field(default_factory=dict)
    given: tuple[str, ...] = ()
    labels: dict[str, str] = field(default_factory=dict)  # of the inputs that played a part
    warnings: list[Notice] = field(default_factory=list)
    findings: dict[str, str] = field(default_factory=dict)
    styles: dict[str, Style] = field(default_factory=dict)
    charts: list[Chart] = field(default_factory=list)
    rasters: dict[str, Raster] = field(default_factory=dict)
    exports: dict[str, Any] = field(default_factory=dict)
    tables: dict[str, str] = field(default_factory=dict)  # headings of what the report lists
    passed: tuple[str, ...] = ()  # columns of `rows` that only pass through
    incomplete: bool = False
    topics: dict[Topic, list[str]] = field(default_factory=dict)
    ground: Ground | None = None  # for shaded relief
    borders: Source | None = None  # the user's own, which replace ours on every map
    verdict: Verdict | None = None
    inherited: tuple[str, ...] = ()  # of `given`: from [station], [defaults] or a study of `rows`
    sources: dict[str, Source] = field(default_factory=dict)  # by key; a stored run has none

    @property
    def fails(self) -> bool:
        return self.verdict is not None and self.verdict.state == "exceeded"

    @property
    def details(self) -> dict[str, str]:
        """The findings that its verdict does not already give."""
        said = self.verdict.covers if self.verdict else ()
        return {what: answer for what, answer in self.findings.items() if what not in said}


def rasters_of(runs: list[Run]) -> dict[str, Raster]:
    """The runs' rasters, by their names for a single run, and by NAME_RASTER for several."""
    rasters: dict[str, Raster] = {}
    for run in runs:
        for name, raster in run.rasters.items():
            label = name if len(runs) == 1 else f"{run.name}_{name}"
            rasters[f"{run.kind}_{label}" if label in rasters else label] = raster
    return rasters


@dataclass(repr=False)
class Result:
    """What one or more studies gave. Users get the subclass in `engine`, which can save itself."""

    layers: dict[str, gpd.GeoDataFrame] = field(default_factory=dict)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    rasters: dict[str, Raster] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    title: str = ""
    runs: list[Run] = field(default_factory=list)
    input_files: dict[str, str | None] = field(default_factory=dict)  # SHA-256 by path
    readings: list[str] = field(default_factory=list)  # how the input files were read
    advice: list[str] = field(default_factory=list)  # for the operator; no page shows it
    credits: list[str] = field(default_factory=list)  # that every map must carry
    tiles: list[str] = field(default_factory=list)  # of fetched terrain
    charts: list[Chart] = field(default_factory=list)  # across runs, as of a sweep
    requests: list[dict[str, Any]] = field(default_factory=list)  # what was asked, to run it again
    rows_not_run: int = 0  # rejected rows that belong to no run, such as those of `rows`
    stored_in: tuple[str, Path] | None = None  # where it was saved, and where it was loaded from

    @property
    def verdict(self) -> Verdict | None:
        """The answer with its limits. Of many runs, it says how many fail and which is worst."""
        return whole_verdict(self)

    @property
    def findings(self) -> dict[str, str]:
        """The verdict, and then each run's answers, in words.

        Their wording may change: programs should read tables.
        """
        verdict = {"Verdict": str(whole)} if (whole := self.verdict) else {}
        each = {
            what if len(self.runs) == 1 else f"{run.name}: {what}": answer
            for run in self.runs
            for what, answer in run.findings.items()
        }
        return verdict | each | verdict

    @property
    def notices(self) -> pd.DataFrame:
        """The warnings as a table of `code`, `level`, `name` and `message`, one row for each run.

        `level` is risk (the answer may be too optimistic, or an input misread), assumption (it
        errs toward protection) or note. `name` is blank for a notice that concerns no one run.
        """
        import pandas as pd

        only = self.runs[0] if len(self.runs) == 1 else None
        rows = [
            (notice.code, notice.level, name, notice.message)
            for notice in map(Notice.of, self.warnings)
            for name in notice.names or [only.name if only and notice in only.warnings else None]
        ]
        return pd.DataFrame(rows, columns=["code", "level", "name", "message"], dtype="str")

    @property
    def incomplete(self) -> bool:
        """Whether any row of an input was rejected."""
        return "rejected" in self.tables

    def __repr__(self) -> str:
        parts = {"layers": self.layers, "tables": self.tables, "rasters": self.rasters}
        held = "".join(f"{part}: {', '.join(names)}; " for part, names in parts.items() if names)
        state = "; INCOMPLETE" if self.incomplete else ""
        return f"<Result {self.title!r}: {held}warnings: {len(self.warnings)}{state}>"


@dataclass(frozen=True)
class Product:
    """A layer, table or raster that a study can return, with the meaning of each column."""

    form: Literal["layer", "table", "raster"]
    name: str
    title: str
    columns: Mapping[str, str] = field(default_factory=dict)
    reported: bool | None = None  # listed in the report; by default tables are and layers are not

    @property
    def in_report(self) -> bool:
        return self.form == "table" if self.reported is None else self.reported


def _declaring(form: Literal["layer", "table", "raster"]) -> Callable[..., Product]:
    def declare(
        name: str,
        title: str,
        /,
        *shared: Mapping[str, str],
        reported: bool | None = None,
        **own: str,
    ) -> Product:
        columns = {column: meaning for part in (*shared, own) for column, meaning in part.items()}
        return Product(form, name, title, columns, reported)

    return declare


# Each takes a name and a title, then any shared sets of columns, then columns of its own.
a_layer, a_table, a_raster = _declaring("layer"), _declaring("table"), _declaring("raster")
