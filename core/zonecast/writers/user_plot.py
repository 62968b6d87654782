"""`Result.plot`: a map on axes in longitude and latitude, to which a user can add layers."""

import textwrap
from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.transforms import Affine2D

from zonecast.schema.result import Result
from zonecast.writers import basemap
from zonecast.writers.fonts import DIM, house_style
from zonecast.writers.framing import longitudes, opening_box, subject
from zonecast.writers.mapfigure import Picture, draw_legend, draw_map, size_pt
from zonecast.writers.names import xml_text
from zonecast.writers.view import PlainView

_MOST_TRUE_LAT = 75.0


def plot_map(result: Result, ax: Axes | None = None) -> Axes:
    """Draw a result's map, with its legend and credits, on the given axes or on new ones."""
    picture = Picture.of(result)
    view, shapes = _view(picture)
    picture = replace(picture, view=view, frame=opening_box(view, shapes))
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=(10, 7 * picture.aspect + 1)).add_axes((0.01, 0.1, 0.7, 0.83))
    credits = " · ".join([basemap.map_credit(picture.borders), *result.credits])
    with house_style([*picture.texts, result.title]):
        earlier = {*ax.get_children()}
        draw_map(ax, picture)
        _to_degrees(ax, view, [artist for artist in ax.get_children() if artist not in earlier])
        family = rcParams["font.family"]
        ax.set_title(xml_text(result.title), size=11, loc="left", family=family, parse_math=False)
        draw_legend(ax, picture.legend, loc="upper left", bbox_to_anchor=(1.01, 1))
        wrapped = textwrap.fill(credits, round(size_pt(ax)[0] / 3.2))
        look: Any = {"xycoords": "axes fraction", "textcoords": "offset points", "va": "top"}
        ax.annotate(wrapped, (0, 0), (0, -4), size=6, color=DIM, **look)
    return ax


def _view(picture: Picture) -> tuple[PlainView, Any]:
    shapes = subject(picture.layers, picture.rasters)
    west, south, east, north = shapely.bounds(shapely.get_parts(shapes)).T
    centre_lon, span_deg = longitudes(west, east)
    if abs(centre_lon) + span_deg < 180 or span_deg > 300:
        centre_lon = 0.0
    true_lat = np.clip((south.min() + north.max()) / 2, -_MOST_TRUE_LAT, _MOST_TRUE_LAT)
    return PlainView(centre_lon, float(true_lat)), shapes


def _to_degrees(ax: Axes, view: PlainView, drawn: list[Artist]) -> None:
    """The map was drawn in metres. Keep it as it is, and put the axes in degrees."""
    degrees = Affine2D().scale(*(1 / view.metres_per_degree)).translate(view.centre_lon, 0)
    for artist in drawn:
        artist.set_transform(degrees + ax.transData)
        artist.sticky_edges.x.clear()
        artist.sticky_edges.y.clear()
        # A user's layers have a zorder of 1 or 2, and belong on top.
        artist.set_zorder(artist.get_zorder() / 10)
    corners = degrees.transform(np.transpose([ax.get_xlim(), ax.get_ylim()]))
    ax.dataLim.set_points(corners)
    across, up = view.metres_per_degree
    ax.set(xlim=corners[:, 0], ylim=corners[:, 1], aspect=up / across)
    for axis in (ax.xaxis, ax.yaxis):
        axis.label.set_visible(False)  # geopandas would write one over the credits
    if abs(corners[:, 0]).max() > 180 and view.centre_lon:
        ax.add_artist(_Beyond180(ax, {*drawn}, 360 * np.sign(view.centre_lon)))


class _Beyond180(Artist):
    """Draws the user's layers a second time, on the part of the map that lies past 180°."""

    def __init__(self, ax: Axes, ours: set[Artist], turn_deg: float) -> None:
        super().__init__()
        self._ax, self._ours, self._turn_deg = ax, ours, turn_deg
        self.set(zorder=2, in_layout=False)

    def draw(self, renderer: Any) -> None:
        ax, limits = self._ax, self._ax.viewLim
        theirs = [
            each for each in (*ax.collections, *ax.patches, *ax.lines) if each not in self._ours
        ]
        corners = limits.get_points().copy()
        limits.set_points(corners - (self._turn_deg, 0))
        try:
            for artist in sorted(theirs, key=Artist.get_zorder):
                artist.draw(renderer)
        finally:
            limits.set_points(corners)
