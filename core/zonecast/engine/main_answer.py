"""The main answer of a result as one GeoDataFrame."""

import geopandas as gpd
import pandas as pd
import shapely

from zonecast.base.errors import InputError
from zonecast.base.notices import listing
from zonecast.geo.geodesy import area_km2
from zonecast.schema.combining import stack
from zonecast.schema.result import SOURCE_INDEX, Output, Result
from zonecast.schema.study import Study
from zonecast.studies import KINDS, declaration


def main_answer(result: Result) -> gpd.GeoDataFrame:
    """The rows of the layers that each study declares as its answer, with the input's index."""
    parts = []
    for kind in dict.fromkeys(run.kind for run in result.runs):
        names = declaration(kind).answer if kind in KINDS else (*result.layers,)
        own = [f[f["kind"] == kind] for name in names if (f := result.layers.get(name)) is not None]
        parts += [_coordination_areas(frame) for frame in own]
    if not parts:
        held = listing([*result.layers, *result.tables], 12)
        raise InputError(
            f"the result's main answer has no geometry. It holds {held}.", code="no_map"
        )
    frame = gpd.GeoDataFrame(stack(parts), crs=4326)
    if SOURCE_INDEX in frame:
        frame.index = pd.Index(frame[SOURCE_INDEX].tolist())
    return frame


def index_by_input(study: Study, output: Output) -> None:
    """Where the answer is the rows of a frame, such as its links, give it that frame's index."""
    for name, source in study.sources():
        given = isinstance(source.data, pd.DataFrame) and not source.label.startswith("@")
        if given and name in study.answer and name in output.layers:
            layer = pd.DataFrame(output.layers[name])
            labels = source.data.index[layer["row"].to_numpy(int) - 1]  # rows count from 1
            output.layers[name] = layer.assign(**{SOURCE_INDEX: list(labels)})


def _coordination_areas(frame: gpd.GeoDataFrame) -> gpd.GeoDataFrame:
    """One row for each station. Its other contours lie inside that, and only explain it."""
    if "mode" not in frame or not (main := frame["mode"] == "coordination").any():
        return frame
    frame = frame[main]
    areas = frame.drop_duplicates("name").set_index("name", drop=False)  # the largest is first
    for name, own in frame[frame.duplicated("name", keep=False)].groupby("name"):
        whole = shapely.union_all(own.geometry.to_numpy())
        if not whole.equals(areas.geometry[name]):
            areas.loc[name, ["geometry", "area_km2"]] = whole, area_km2(whole)
            areas.loc[name, "min_distance_km"] = own["min_distance_km"].max()
    return areas.reset_index(drop=True)
