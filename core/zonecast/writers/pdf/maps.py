"""A map on a page. matplotlib draws it as a PDF, so its lines stay sharp and its names text."""

import io
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from geopandas import GeoDataFrame
from matplotlib.figure import Figure
from pypdf import PdfReader, PdfWriter
from pypdf.generic import NameObject
from reportlab.platypus import Flowable

from zonecast.schema.colors import BLACK
from zonecast.schema.document import StationMap
from zonecast.schema.presentation import Style, Symbol
from zonecast.schema.result import Run
from zonecast.schema.sheet import Outline
from zonecast.writers.basemap import disputed_areas, map_credit
from zonecast.writers.drawing import Drawing
from zonecast.writers.fonts import width_pt
from zonecast.writers.mapfigure import Picture, draw_legend, draw_map
from zonecast.writers.pdf.layout import ACROSS
from zonecast.writers.view import StationView, as_box

_LEAST_PT, _MOST_PT = 230.0, 500.0
_KEY_PT = 7
_PROJECTION = "Azimuthal equidistant: distances and azimuths from the station are true"


def station_name(run: Run) -> str:
    """The name of a run's station, which may have none."""
    return "Earth station" if run.name == run.kind else run.name


def picture_of(content: StationMap, run: Run) -> Picture:
    """What the map shows, with the station on top."""
    place = shapely.Point(content.lon, content.lat)
    groups: dict[tuple[int, bool], list[Outline]] = {}
    for each in (each for each in content.outlines if not each.geometry.is_empty):
        dimension = int(shapely.get_dimensions(each.geometry))
        groups.setdefault((-dimension, bool(each.name)), []).append(each)
    layers = [_drawing(groups[key]) for key in sorted(groups)]
    layers.append(_drawing([Outline(Symbol("Earth station", BLACK), place, station_name(run))]))
    view = StationView(content.lon, content.lat)
    box = view.box_of(np.array([place, *(each.geometry for each in content.subject)]))
    reach_m = 1000 * content.reach_km
    frame = as_box(np.r_[np.minimum(box[:2], -reach_m), np.maximum(box[2:], reach_m)])
    hatched = disputed_areas() if content.disputed and not run.borders else None
    return Picture(layers, [], view, frame, [run], hatched)


def _drawing(outlines: Sequence[Outline]) -> Drawing:
    symbols, shapes, names = zip(*outlines, strict=True)
    distinct = tuple(dict.fromkeys(symbols))
    frame = GeoDataFrame({"name": names, "geometry": shapes}, crs=4326)
    style = Style("", distinct, label="name" if any(names) else None)
    return Drawing("", "", style, None, [], frame, np.array([*map(distinct.index, symbols)]))


def credit_line(picture: Picture, credits: Sequence[str]) -> str:
    """What must be printed with a map."""
    hatching = [] if picture.hatched is None else ["Hatched: disputed areas, roughly"]
    return " · ".join([_PROJECTION, *hatching, map_credit(picture.borders), *credits])


class MapFlowable(Flowable):
    """It leaves an empty form on its page, which `fill_forms` fills once the pages are set."""

    def __init__(self, picture: Picture) -> None:
        super().__init__()
        self.picture, self.page = picture, 0
        labels = [label for block in picture.legend for label, _ in block.entries]
        keys = [width_pt(label, _KEY_PT) + 32 for label in labels]
        self._columns = len(keys) if sum(keys) < ACROSS else max(1, int(ACROSS // max(keys)))
        self._key_pt = 10.5 * -(-len(keys) // self._columns) + 6
        self.width = ACROSS
        self.fit(0)

    def fit(self, room: float) -> bool:
        """Take this much height, within limits. Says whether it was enough."""
        self.height = float(np.clip(room - self._key_pt, _LEAST_PT, _MOST_PT)) + self._key_pt
        return room >= _LEAST_PT + self._key_pt

    def draw(self) -> None:
        self.page = self.canv.getPageNumber()
        self.canv.doForm(f"map{self.page}")
        self.canv.beginForm(f"map{self.page}")
        self.canv.endForm()

    def as_pdf(self) -> io.BytesIO:
        """Needs `house_style`."""
        figure, low = Figure((self.width / 72, self.height / 72)), self._key_pt / self.height
        axes = figure.add_axes((0.001, low, 0.998, 0.999 - low))
        draw_map(axes, self.picture, searchable=True)
        beneath: Any = {"loc": "upper left", "bbox_to_anchor": (0, 0), "borderpad": 0}
        beneath |= {"ncols": self._columns, "columnspacing": 1.2}
        draw_legend(axes, self.picture.legend, _KEY_PT, **beneath)
        figure.savefig(file := io.BytesIO(), format="pdf", dpi=200)
        return file


def fill_forms(pages: io.BytesIO, maps: Sequence[MapFlowable]) -> bytes:
    """The finished PDF, with each map in its place."""
    writer = PdfWriter(clone_from=pages)
    writer.pdf_header = "%PDF-1.4"  # the maps have transparency
    for each in maps:
        page: Any = writer.pages[each.page - 1]
        drawn: Any = PdfReader(each.as_pdf()).pages[0]
        form = page["/Resources"]["/XObject"][f"/FormXob.map{each.page}"]
        form.get_data()  # decoded while its filter is still ReportLab's
        form[NameObject("/Filter")] = NameObject("/FlateDecode")
        form.set_data(drawn["/Contents"].get_data())
        form[NameObject("/Resources")] = drawn.raw_get("/Resources").clone(writer)
    writer.write(file := io.BytesIO())
    return file.getvalue()
