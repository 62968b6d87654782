"""What is written on a printed map: names, the graticule, range rings and the scale."""

from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patheffects import Normal, Stroke
from matplotlib.ticker import MaxNLocator

from zonecast.base.arrays import Floats
from zonecast.geo.geodesy import wrap_lon
from zonecast.geo.rings import wrap
from zonecast.geo.towns import towns_in
from zonecast.schema.colors import BLACK
from zonecast.writers.basemap import TOWN_APART_PX, TOWN_PEOPLE_PER_KM2_PX
from zonecast.writers.fonts import DIM, legible, width_pt
from zonecast.writers.names import xml_text
from zonecast.writers.view import Box, View, as_box

PT_PER_PX = 0.68  # a printed map is drawn finer than a screen's
_STEPS_DEG = (0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30)
_HALO = Stroke(linewidth=2, foreground="white", alpha=0.9, joinstyle="round")
_PT2_PER_TOWN = 4200


class Labels:
    """Places labels in the order asked. One that would touch another, or the edge, is left out."""

    def __init__(
        self, axes: Axes, view: View, frame: Box, across_pt: float, searchable: bool
    ) -> None:
        self.searchable = searchable
        self.axes, self.view, self.frame = axes, view, frame
        self.metres_per_pt = (frame[2] - frame[0]) / across_pt
        self.size = np.subtract(frame[2:], frame[:2]) / self.metres_per_pt
        self.taken: list[Box] = []  # in points from the lower left
        (self._dots,) = axes.plot([], [], "o", ms=2.8, mfc="white", mec=BLACK, mew=0.6, zorder=5)
        self._written: set[str] = set()
        self.markers: list[Floats] = []

    def _points(self, xy: Floats) -> Floats:
        return (np.asarray(xy) - self.frame[:2]) / self.metres_per_pt

    def _free(self, box: Box, avoid: tuple[Box, ...] = ()) -> bool:
        left, low, right, high = box
        inside = min(left, low) > 1 and right < self.size[0] - 1 and high < self.size[1] - 1
        return inside and not any(
            left < b[2] and b[0] < right and low < b[3] and b[1] < high
            for b in (*self.taken, *avoid)
        )

    def square(self, xy: Floats, radius: float) -> Box:
        return as_box(self._points(xy) + np.array([[-radius], [radius]]))

    def mark(self, xy: Floats, radius: float) -> None:
        self.markers.append(xy)
        self.taken.append(self.square(xy, radius))

    def write(
        self,
        text: str,
        xy: Floats,
        size: float,
        radius: float = 0,
        avoid: tuple[Box, ...] = (),
        **look: Any,
    ) -> bool:
        """Beside a marker of some radius, or else centred on a point in metres."""
        x, y = self._points(xy)
        if not (0 < x < self.size[0] and 0 < y < self.size[1]):
            return False
        text = xml_text(text if len(text) < 40 else f"{text[:38]}…")
        half, high = width_pt(text, size, look.get("weight", "normal")) / 2 + 1, 0.62 * size
        side, above = radius + half + 1, radius + high + 0.5
        spots = [(side, 0), (-side, 0), (0, -above), (0, above)] if radius else [(0, 0)]
        for dx, dy in spots:
            box = (x + dx - half, y + dy - high, x + dx + half, y + dy + high)
            if self._free(box, avoid):
                self.taken.append(box)
                self._written.add(text)
                x, y = np.add(xy, np.multiply((dx, dy), self.metres_per_pt))
                look |= {"size": size, "ha": "center", "va": "center_baseline", "clip_on": True}
                # Text with an effect is drawn as shapes, so one to be searched is written again.
                effects = [_HALO] if self.searchable else [_HALO, Normal()]
                self.axes.text(x, y, text, zorder=6, path_effects=effects, **look)
                if self.searchable:
                    self.axes.text(x, y, text, zorder=6.1, **look)
                return True
        return False

    def towns(self) -> list[tuple[str, Floats]]:
        """Those that suit the scale, the largest first."""
        km_per_px = self.metres_per_pt * PT_PER_PX * self.view.true_km(self.frame)
        towns = towns_in(self.view.degrees(self.frame), 1500)
        alone = towns["apart_km"] / (TOWN_APART_PX * km_per_px)
        large = (towns["population"] + 500) * alone**2 >= TOWN_PEOPLE_PER_KM2_PX * km_per_px**2
        towns = towns[(alone >= 1) & large]
        points = self.view.project(shapely.points(towns["lon"], towns["lat"]))
        shown = shapely.intersects(points, shapely.box(*self.frame))
        found = zip(towns["name"][shown], shapely.get_coordinates(points[shown]), strict=True)
        return [town for town in found if legible(town[0])][: int(self.size.prod() / _PT2_PER_TOWN)]

    def town(self, name: str, xy: Floats) -> None:
        dot = self.square(xy, 1.8)
        if self._free(dot) and self.write(name, xy, 6.5, 1.8, color=BLACK):
            self.taken.append(dot)
            self._dots.set_data(*np.vstack([np.asarray(self._dots.get_xydata()), xy]).T)
        elif name in self._written:
            return
        elif any(np.hypot(*(xy - marker)) < 4 * self.metres_per_pt for marker in self.markers):
            self.write(name, xy, 6.5, 8, color=BLACK)  # the marker stands for it

    def graticule(self) -> None:
        west, south, east, north = self.view.degrees(self.frame)
        span_deg = self.size[1] * self.metres_per_pt * self.view.true_km(self.frame) / 111
        lat_step, lon_step = (
            next((step for step in _STEPS_DEG if step > span / 7), 30)
            for span in (span_deg, east - west)
        )
        for lat in np.arange(np.ceil(south / lat_step), north / lat_step) * lat_step:
            line = np.column_stack([np.linspace(west, east, 181), np.full(181, lat)])
            if abs(lat) < 90:
                self._grid_line(line, _degrees(lat, "NS"), 0)
        for lon in np.arange(np.ceil(west / lon_step), east / lon_step) * lon_step:
            line = np.column_stack([np.full(91, lon), np.linspace(south, north, 91)])
            self._grid_line(line, _degrees(float(wrap_lon(lon)), "EW"), 1)

    def _grid_line(self, lon_lat: Floats, text: str, axis: int) -> None:
        """Named where it is nearest to the left or the bottom."""
        if axis:
            lon_lat[:, 0] = wrap_lon(lon_lat[:, 0])
        line = self.view.project(np.array([wrap(shapely.LineString(lon_lat))]))[0]
        paths = [shapely.get_coordinates(part) for part in shapely.get_parts(line)]
        look: Any = {"color": "#7a8491", "alpha": 0.4, "linewidth": 0.35, "zorder": 1.8}
        self.axes.add_collection(LineCollection(paths, **look))
        room = np.array([width_pt(text, 6) / 2 + 3, 6]) * self.metres_per_pt
        inner = shapely.box(*(self.frame + np.r_[room, -room]))
        if len(xy := shapely.get_coordinates(shapely.intersection(line, inner))):
            self.write(text, xy[xy[:, axis].argmin()], 6, color=DIM)

    def range_rings(self) -> None:
        """Round the origin of a map on which distances from there are true."""
        reach_km = np.abs(np.reshape(self.frame, (2, 2))).max(axis=0).min() / 1000
        if np.abs(np.add(self.frame[:2], self.frame[2:])).max() > 500 * reach_km:  # off centre
            reach_km = np.abs(self.frame).max() / 1000
        turn = np.radians(np.arange(361))
        for km in MaxNLocator(6, steps=[1, 2, 2.5, 5]).tick_values(0, reach_km)[1:]:
            if km < reach_km:
                ring = 1000 * km * np.column_stack([np.sin(turn), np.cos(turn)])
                self.axes.plot(*ring.T, color=DIM, linewidth=0.5, linestyle=(0, (1, 2)), zorder=1.9)
                spots = ring[[0, 180, 20, 340, 90, 270]]
                any(self.write(f"{km:g} km", xy, 6, color=DIM) for xy in spots)

    def scale_bar(self) -> None:
        km_per_pt = self.metres_per_pt * self.view.true_km(self.frame)
        bar_km = MaxNLocator(5, steps=[1, 2, 5]).tick_values(0, self.size[0] * km_per_pt * 0.55)[1]
        right, length = self.size[0] - 12, bar_km / km_per_pt
        x = self.frame[0] + np.array([right - length, right]) * self.metres_per_pt
        y = self.frame[1] + np.array([17, 24]) * self.metres_per_pt
        self.write(f"{bar_km:g} km", np.array([x.mean(), y[1]]), 7, color=BLACK)
        self.axes.plot(x, y[[0, 0]], "|-", color=BLACK, linewidth=1.2, ms=5, zorder=6)
        self.taken.append((right - length - 3, 13, right + 3, 21))


def _degrees(value: float, sides: str) -> str:
    value = round(value, 3)
    return f"{abs(value):g}°" + (f" {sides[int(value < 0)]}" if value % 180 else "")
