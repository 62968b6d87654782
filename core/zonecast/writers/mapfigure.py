"""A map on matplotlib axes: for the report, the PDFs and `Result.plot`."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.colors import ListedColormap, to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.path import Path

from zonecast.base.arrays import Floats, Shapes
from zonecast.geo.rings import densified, wrap
from zonecast.schema.colors import BLACK, GREY
from zonecast.schema.columns import quantity
from zonecast.schema.result import Result, Run
from zonecast.schema.source import Source
from zonecast.writers import basemap
from zonecast.writers.drawing import (
    CROWD,
    RASTER_OPACITY,
    Drawing,
    RasterDrawing,
    drawings,
    raster_drawings,
)
from zonecast.writers.figures import figure_url
from zonecast.writers.fonts import DIM, house_style
from zonecast.writers.framing import choose_view, subject
from zonecast.writers.images import warped
from zonecast.writers.legend import Block, Entry, legend
from zonecast.writers.maplabels import PT_PER_PX, Labels
from zonecast.writers.names import xml_text
from zonecast.writers.relief import COAST_COLORS, reliefs
from zonecast.writers.view import Box, PlainView, StationView, View, WideView, as_box, true_edges

_MOST_LABELS = 60
_MAP_PIXELS = 950
_MOST_PLAIN_M = 1.5e6  # from south to north, of a map in degrees that has a scale bar
_MOST_REACH_M = 3.5e6  # of a map that is centred on its station


@dataclass
class Picture:
    """What one map shows."""

    layers: list[Drawing]
    rasters: list[RasterDrawing]
    view: View
    frame: Box  # that must be seen, in metres
    runs: list[Run] = field(default_factory=list)  # for their terrain and borders
    hatched: Shapes | None = None  # disputed areas

    @classmethod
    def of(cls, result: Result) -> "Picture":
        """What the web map shows at first. A lone station is put in the middle."""
        layers, rasters = drawings(result), raster_drawings(result)
        view, frame = choose_view(layers, rasters)
        named = [d.frame.geometry.to_numpy() for d in layers if d.style.label == "name"]
        places = np.unique(shapely.get_coordinates(np.concatenate([[], *named])), axis=0)
        if len(places) == 1:
            centred = StationView(*places[0].tolist())
            box = np.array(centred.box_of(subject(layers, rasters)))
            reach_m = abs(box).max()
            # Unless the station is far to one side of all the rest.
            if 100 < reach_m < min(_MOST_REACH_M, 0.9 * (box[2:] - box[:2]).max()):
                view, frame = centred, (-reach_m, -reach_m, reach_m, reach_m)
        shown = [drawing for drawing in layers if drawing.style.visible]
        return cls(shown, [r for r in rasters if r.style.visible], view, frame, result.runs)

    @property
    def borders(self) -> Source | None:
        return next((run.borders for run in self.runs if run.borders), None)

    @property
    def aspect(self) -> float:
        """The height that suits it, as a share of the width."""
        west, south, east, north = self.frame
        return float(np.clip((north - south) / max(east - west, 1), 0.5, 0.78))

    @property
    def legend(self) -> list[Block]:
        return legend(self.layers, self.rasters)

    @property
    def texts(self) -> list[str]:
        """Those that come from the user."""
        texts = [text for drawing in self.layers for text in _labels(drawing)]
        texts += [block.heading for block in self.legend]
        texts += [label for block in self.legend for label, _ in block.entries]
        if self.borders:
            texts += [*basemap.countries(self.borders).table["country"], self.borders.label]
        return texts


def map_url(picture: Picture) -> str:
    """A map as the data URL of an image."""
    with house_style(picture.texts):
        figure = Figure((7.4, 7.4 * picture.aspect))
        draw_map(figure.add_axes((0.001, 0.002, 0.998, 0.996)), picture)
        return figure_url(figure, "webp", dpi=165, pil_kwargs={"quality": 88, "method": 0})


def draw_map(axes: Axes, picture: Picture, searchable: bool = False) -> None:
    """Draw a map on some axes.

    Fills the axes, whose data coordinates become the view's metres. Needs `house_style`.
    """
    view, room_pt = picture.view, size_pt(axes)
    corners = np.reshape(picture.frame, (2, 2))
    half = 0.535 * room_pt * (np.maximum(corners[1] - corners[0], 1) / room_pt).max()
    frame = as_box(corners.mean(axis=0) + np.array([-half, half]))
    base = basemap.basemap(view, frame, picture.borders, whole_world=False)
    _draw_base(axes, view, base)
    if picture.hatched is not None:
        near = wrap(shapely.box(*view.degrees(frame)))
        hatched = view.project(picture.hatched[shapely.intersects(picture.hatched, near)])
        _draw_fill(axes, hatched, facecolor="none", edgecolor=GREY, hatch="////", zorder=0.6)
    for raster in picture.rasters:
        colors = [to_rgba(symbol.color, RASTER_OPACITY) for symbol in raster.style.symbols]
        _draw_classes(axes, *warped(view, raster, _MAP_PIXELS), colors, 1)
    near = subject(picture.layers, picture.rasters)
    patches = reliefs(picture.runs, view, frame, near, 750)
    for relief in patches:
        if relief.coast is not None:
            _draw_classes(axes, relief.coast, relief.box, [*map(to_rgba, COAST_COLORS)], 0.5)
        # Black as thin as the light is bright multiplies the land and the rasters alike.
        shade = np.zeros((*relief.light.shape, 4), dtype=np.uint8)
        shade[..., 3] = 255 * (1 - np.nan_to_num(relief.light, nan=1))
        axes.imshow(shade, extent=_extent(relief.box), interpolation="bilinear", zorder=1.2)
    if picture.rasters and all(relief.coast is None for relief in patches):
        edges = view.project(true_edges(base.countries))
        _draw_lines(axes, edges, color=BLACK, alpha=0.3, linewidth=0.4, zorder=1.5)
    zones = {name for d in picture.layers if d.dimension == 2 for name in d.frame.get("name", ())}
    for drawing in picture.layers:
        crowd = len(zones) if drawing.dimension else len(drawing.frame) / 4
        _draw_layer(axes, view, drawing, min(1, (CROWD / max(crowd, 1)) ** 0.5))
    _write(Labels(axes, view, frame, room_pt[0], searchable), picture, base.names)
    axes.set(xlim=frame[::2], ylim=frame[1::2], aspect="equal", xticks=[], yticks=[])
    axes.spines[:].set(visible=True, color=GREY, linewidth=0.6, zorder=7)


def draw_legend(axes: Axes, blocks: list[Block], size: float = 8, **where: Any) -> None:
    """Draw a legend on a map's axes."""
    handles: list[Any] = []
    for block in sorted(blocks, key=lambda block: bool(block.heading)):  # the lone keys first
        handles += [Patch(visible=False, label=xml_text(block.heading))] if block.heading else []
        handles += [_handle(entry) for entry in block.entries.values()]
    box = axes.legend(handles, [h.get_label() for h in handles], fontsize=size, **where)
    for handle, text in zip(handles, box.get_texts(), strict=True):
        text.set_fontweight("normal" if handle.get_visible() else "bold")


def _handle(entry: Entry) -> Any:
    symbol = entry.symbol
    look: Any = {"label": xml_text(symbol.label), "linestyle": "--" if symbol.dashed else "-"}
    if entry.shape == "point":
        return Line2D([], [], color=symbol.color, marker="o", ms=6, lw=0, label=look["label"])
    width = 0 if entry.shape == "cell" else symbol.width * PT_PER_PX
    if not entry.opacity:
        return Line2D([], [], color=symbol.color, lw=width, **look)
    return Patch(fc=to_rgba(symbol.color, entry.opacity), ec=symbol.color, lw=width, **look)


def size_pt(axes: Axes) -> Any:
    """The width and the height of some axes, in points."""
    figure: Any = axes.figure
    return axes.get_position(original=True).size * figure.bbox.size * 72 / figure.dpi


def _extent(box: Box) -> Box:
    return box[0], box[2], box[1], box[3]


def _draw_classes(axes: Axes, classes: Any, box: Box, colors: list[Any], zorder: float) -> None:
    pixels = ListedColormap([(0, 0, 0, 0), *colors])(classes, bytes=True)
    axes.imshow(pixels, extent=_extent(box), interpolation="nearest", zorder=zorder)


def _draw_fill(axes: Axes, polygons: Shapes, **look: Any) -> None:
    """As one path, so that the wash is no darker where polygons overlap."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(polygons)))
    if len(rings):
        axes.add_collection(PathCollection([_one_path(rings)], linewidth=0, **look), autolim=False)


def _draw_lines(axes: Axes, lines: Shapes, **look: Any) -> None:
    path, color = _one_path(shapely.get_parts(lines)), look.pop("color")
    look |= {"edgecolor": color, "facecolor": "none", "joinstyle": "round"}
    axes.add_collection(PathCollection([path], **look), autolim=False)


def _one_path(lines: Shapes) -> Path:
    xy, line = shapely.get_coordinates(lines, return_index=True)
    return Path(xy, np.where(np.diff(line, prepend=-1), Path.MOVETO, Path.LINETO))


def _draw_base(axes: Axes, view: View, base: basemap.Basemap) -> None:
    axes.set_facecolor("white")
    globe = shapely.transform(np.array([view.globe()]), view.metres)
    _draw_fill(axes, globe, facecolor=basemap.SEA, zorder=0)
    for polygons, color, edge in (
        (base.land, basemap.LAND, basemap.LAND),
        (base.countries, basemap.LAND, basemap.BORDER),
        (base.lakes, basemap.SEA, basemap.BORDER),
    ):
        areas, edges = _with_edges(view, polygons)
        _draw_fill(axes, areas, facecolor=color, zorder=0)
        _draw_lines(axes, edges, color=edge, linewidth=0.5, zorder=0)


def _with_edges(view: View, polygons: Shapes) -> tuple[Shapes, Shapes]:
    """In metres: the polygons, and the outlines that they have on the ground."""
    areas, cut = view.project(polygons), view.cuts(polygons)
    edges = np.asarray(shapely.boundary(areas))
    edges[cut] = view.project(true_edges(polygons[cut]))
    return areas, edges


def _draw_layer(axes: Axes, view: View, drawing: Drawing, fade: float) -> None:
    order = drawing.order
    shapes, chosen = drawing.frame.geometry.to_numpy()[order], drawing.symbol[order]
    # The symbols in the order of their topmost rows.
    for index in reversed(dict.fromkeys(chosen[::-1].tolist())):
        symbol, own = drawing.style.symbols[index], shapes[chosen == index]
        stroke: Any = {"color": symbol.color, "linestyle": "--" if symbol.dashed else "-"}
        if drawing.dimension == 2:
            areas, edges = _with_edges(view, own)
            _draw_fill(axes, areas, facecolor=to_rgba(symbol.color, symbol.fill), zorder=2)
            stroke["alpha"] = fade**2 if symbol.dashed else fade
            width = max(0.7, symbol.width * fade) * PT_PER_PX
            if symbol.width:
                _draw_lines(axes, edges, linewidth=width, zorder=2, **stroke)
        elif drawing.dimension == 1:
            width = symbol.width * PT_PER_PX
            _draw_lines(axes, view.project(own), linewidth=width, zorder=3, **stroke)
        else:
            size = 2 * max(2, symbol.radius * fade) * PT_PER_PX
            xy = shapely.get_coordinates(view.project(own)).T
            axes.plot(*xy, "o", color=symbol.color, ms=size, mec="white", mew=fade, zorder=4)


def _labels(drawing: Drawing) -> list[str]:
    column, frame = drawing.style.label, drawing.frame
    if not column or column not in frame:
        return []
    # Of too many to name, those that fail may still be few enough.
    named = drawing.margin_db < 0 if len(frame) > _MOST_LABELS else np.full(len(frame), True)
    if not 0 < named.sum() <= _MOST_LABELS:
        return []
    return [
        quantity(value, column) * bool(on) for value, on in zip(frame[column], named, strict=True)
    ]


def _write(labels: Labels, picture: Picture, countries: list[basemap.Name]) -> None:
    """The results' labels come first, and keep clear of the largest towns if they can."""
    view = picture.view
    wanted: list[tuple[str, Floats, float]] = []
    tall = isinstance(view, PlainView) and picture.frame[3] - picture.frame[1] > _MOST_PLAIN_M
    if not (isinstance(view, WideView) or tall):  # which have no one scale
        labels.scale_bar()
    for drawing in reversed(picture.layers):
        texts = _labels(drawing)
        if texts or (not drawing.dimension and len(drawing.frame) <= 2000):
            shapes = view.project(drawing.frame.geometry.to_numpy())
            # A line is labelled at one of its inner vertices, so it must have some.
            shapes = densified(shapes, np.fmax(shapely.length(shapes) / 3.9, 1))
            points = shapely.point_on_surface(shapes)
            for row in drawing.order[::-1]:
                radius = drawing.style.symbols[drawing.symbol[row]].radius * PT_PER_PX
                for xy in shapely.get_coordinates(points[row]):
                    if not drawing.dimension:
                        labels.mark(xy, radius)
                    # Lines and areas that share a label have it once.
                    said = drawing.dimension and any(texts[row] == text for text, *_ in wanted)
                    if texts and texts[row] and not said:
                        wanted.append((texts[row], xy, 0 if drawing.dimension else radius))
    towns = labels.towns()
    largest = towns[: -(-len(towns) // 5)]
    dots = tuple(labels.square(xy, 3) for _, xy in largest)
    for text, xy, radius in wanted:
        any(labels.write(text, xy, 7.5, radius, avoid, weight="bold") for avoid in (dots, ()))
    if isinstance(view, StationView):
        labels.range_rings()
    for town in largest:
        labels.town(*town)
    for name, spots, size_m in countries:
        if size_m / labels.metres_per_pt > max(20, 2.6 * len(name)):
            any(labels.write(name.upper(), xy, 6.5, color=DIM) for xy in spots)
        elif isinstance(view, StationView):  # where even an islet may be affected
            any(labels.write(name.upper(), spots[0], 5.5, room, color=DIM) for room in (2, 8))
    labels.graticule()
    for town in towns[len(largest) :]:
        labels.town(*town)
