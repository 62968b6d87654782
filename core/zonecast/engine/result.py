"""The Result that users hold: the data, and the ways to store it and to look at it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from zonecast.base.errors import InputError
from zonecast.base.notices import counted, listing
from zonecast.schema import result as data
from zonecast.schema.overview import in_brief, worst_first

if TYPE_CHECKING:
    import folium
    import geopandas as gpd
    import pandas as pd
    from matplotlib.axes import Axes

_MOST_LINES = 40  # of findings, and of warnings, in a notebook


class Result(data.Result):
    """The layers (EPSG:4326), tables, rasters, findings and warnings of one or more studies.

    `rasters` is keyed by the raster's name for a single run, and by NAME_RASTER for several.
    """

    def save(
        self, folder: str | PathLike[str], formats: str | Iterable[str] | None = None
    ) -> list[Path]:
        """Write its files, as `zonecast.save` does."""
        return save(self, folder, formats)

    def explain(
        self, *, azimuth_deg: float | None = None, link: str | None = None, name: str | None = None,
        lat: float | None = None, lon: float | None = None, emission: str | None = None,
        station: str | None = None, transmitter: str | None = None,
    ) -> pd.DataFrame:  # fmt: skip
        """Every term from the inputs to one distance or margin, which is in the last row.

        Give `azimuth_deg` for a contour or a separation, `link` for a margin, or `lat` and `lon`
        for a place in a site plan; by default it is the farthest or the worst. `name` picks among
        runs. `emission` (of a dossier), `station` (in licensing) and `transmitter` (of a
        separation) are by default the worst. The columns are `symbol`, `meaning`, `value`, `unit`
        and `source`. Working that would not agree with the result is refused.
        """
        from zonecast.engine.explaining import as_frame, explain

        working = explain(
            self, name, azimuth_deg=azimuth_deg, link=link, lat=lat, lon=lon, emission=emission,
            station=station, transmitter=transmitter,
        )  # fmt: skip
        return as_frame(working)

    def to_geodataframe(self) -> gpd.GeoDataFrame:
        """Return the main answer alone: one row for each zone, hop, footprint level or site.

        If the study was given a frame of rows, this frame has that one's index.
        """
        from zonecast.engine.main_answer import main_answer

        return main_answer(self)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw its map on matplotlib axes, and return them.

        The axes are in degrees of longitude and latitude, so your own layers in EPSG:4326 can be
        added: `frame.to_crs(4326).plot(ax=result.plot())`.
        """
        from zonecast.writers.user_plot import plot_map

        return plot_map(self._drawable(), ax)

    def explore(self) -> folium.Map:
        """Its interactive map, which needs no network."""
        from zonecast.writers.folium_map import web_map

        return web_map(self._drawable())

    def _drawable(self) -> Result:
        if not (self.layers or self.rasters):
            raise InputError(
                f"it has no map, only the tables {listing(list(self.tables))}.", code="no_map"
            )
        return self

    def _repr_html_(self) -> str:
        verdict, (risks, rest) = self.verdict, in_brief(self)
        if len(self.runs) == 1:
            answers = [*self.runs[0].details.items()]
        else:
            answers = [(r.name, r.verdict.words) for r in worst_first(self.runs) if r.verdict]
        findings = [f"<b>{escape(what)}</b>: {escape(text)}" for what, text in answers]
        color = "color:#c62828" if verdict and verdict.state == "exceeded" else ""
        held = {"Layers": self.layers, "Tables": self.tables, "Rasters": self.rasters}
        contents = ". ".join(f"{part}: {', '.join(names)}" for part, names in held.items() if names)
        parts = [
            f"<h3>{escape(self.title)}{' (incomplete)' * self.incomplete}</h3>",
            f'<p style="{color}"><b>{escape(str(verdict))}</b></p>' if verdict else "",
            _html_list([*findings, *(f"Read {escape(text)}" for text in self.readings)]),
            _html_list([f"<b>Warning</b>: {escape(text)}" for text in risks]),
            f"<p>Also in <code>.notices</code>: {rest}.</p>" if rest else "",
            f"<p><small>{escape(contents)}</small></p>",
        ]
        if self.layers or self.rasters:
            page = escape(self.explore().get_root().render())
            size = "width:100%;height:520px;border:1px solid #ccc"
            parts.append(
                f'<iframe sandbox="allow-scripts" style="{size}" srcdoc="{page}"></iframe>'
            )
        return "".join(parts)


def _html_list(lines: list[str]) -> str:
    more = [f"… and {counted(len(lines) - _MOST_LINES, 'more line')}"] * (len(lines) > _MOST_LINES)
    return f"<ul>{''.join(f'<li>{line}</li>' for line in lines[:_MOST_LINES] + more)}</ul>"


def save(
    result: data.Result | Sequence[data.Result],
    folder: str | PathLike[str],
    formats: str | Iterable[str] | None = None,
) -> list[Path]:
    """Write a result, or a list of them as one, with its run.json. Return the files' paths.

    `formats` picks from gpkg, csv, tif, map, report, geojson, kmz, gxt, pdf and xlsx; by default
    the first five. An earlier run in the folder is replaced. Any other file is left alone.
    """
    from zonecast.schema.combining import combine
    from zonecast.writers import folder as writer

    results = result if isinstance(result, list | tuple) else [result]
    checked = [each for each in results if isinstance(each, data.Result)]
    if not checked or len(checked) < len(results):
        raise InputError("save takes a Result, or a list of them.", "result", code="bad_value")
    return writer.save(combine(checked, Result) if checked[1:] else checked[0], folder, formats)
