"""Keys of a base station, for every study that has one."""

from typing import ClassVar, Literal

from zonecast.schema.conditions import chosen
from zonecast.schema.declaration import Rules, keys_in, only_when
from zonecast.schema.keyset import Keys

BasePresetName = Literal["macro3", "macro7", "micro7", "hot26"]
BeamStatistics = Literal["convolution", "highest", "tvg"]
_base, _array = map(keys_in, ("Base stations", "Base station's array"))


class BaseStationKeys(Keys):
    """A figure that is given replaces the preset's. A table's own cells replace both."""

    owner = "link"
    rules: ClassVar[Rules] = (
        only_when(
            ~chosen("beam_statistics", "highest"), "beam_statistics is highest", "base_activity_pct"
        ),
    )

    base_preset: BasePresetName | None = _base(
        None,
        "Type of base station, with the values for an urban area. The default is the strongest "
        "type for the band.",
        label="Reference base station",
    )
    beam_statistics: BeamStatistics = _base(
        "convolution",
        "Method of combining the moving beams with the varying loss: convolution, the highest gain "
        "of the beams, or the time-variant gain of Appendix 7. The highest gain is an upper bound, "
        "and the time-variant gain is not.",
    )
    base_power_dbw: float | None = _base(
        None, "Power of one sector at its antenna.", -60, 40, label="Base-station power"
    )
    base_bandwidth_mhz: float | None = _base(
        None,
        "Channel bandwidth of a sector.",
        above=0,
        maximum=5000,
        label="Base-station bandwidth",
    )
    base_height_m: float | None = _base(
        None,
        "Height of the base station's antenna above ground.",
        above=0,
        maximum=3000,
        label="Base-station height",
    )
    base_activity_pct: float | None = _base(
        None, "Percentage of the time for which a sector transmits. The default is 100.", above=0,
        maximum=100, label="Base-station activity",
    )  # fmt: skip
    base_clutter_pct: float | None = _base(
        None,
        "Percentage of locations for the P.2108 clutter loss of base stations below the roofs. The "
        "loss is not exceeded at this percentage of locations. By default no clutter loss is "
        "applied.", 0.001, 99.999, label="Clutter loss, percentage of locations",
    )  # fmt: skip
    base_cell_radius_m: float | None = _base(
        None,
        "Distance from the base station to its farthest user. A larger cell raises the beams.",
        1,
        100_000,
        label="Cell radius",
    )
    base_nearest_user_m: float | None = _array(
        None,
        "Distance from the base station to its nearest user.",
        0,
        100_000,
        label="Distance to the nearest user",
    )
    base_rows: int | None = _array(
        None,
        "Number of rows of elements or sub-arrays. If you also give base_columns, no preset is "
        "needed.",
        1,
        64,
        label="Rows of the array",
    )
    base_columns: int | None = _array(
        None, "Number of columns of elements.", 1, 64, label="Columns of the array"
    )
    base_element_gain_dbi: float | None = _array(
        None, "Gain of one element, after its ohmic loss.", -10, 30, label="Element gain"
    )
    base_element_beamwidth_deg: list[float] | None = _array(
        None,
        "3 dB beamwidths of one element, in azimuth and in elevation.",
        1,
        360,
        length=2,
        label="Element beamwidths",
    )
    base_spacing: list[float] | None = _array(
        None,
        "Spacing of the columns, and of the rows, in wavelengths.",
        0.1,
        10,
        length=2,
        label="Spacing of columns and rows",
    )
    base_subarray_elements: int | None = _array(
        None,
        "Number of elements, one above another, in each fixed sub-array.",
        1,
        32,
        label="Elements in a sub-array",
    )
    base_subarray_spacing: float | None = _array(
        None,
        "Spacing of the elements in a sub-array, in wavelengths.",
        0.1,
        10,
        label="Spacing in a sub-array",
    )
    base_subarray_tilt_deg: float | None = _array(
        None, "Fixed downtilt of a sub-array.", -45, 45, label="Sub-array downtilt"
    )
    base_tilt_deg: float | None = _array(
        None, "Mechanical downtilt of the panel.", -90, 90, label="Mechanical downtilt"
    )
    base_steering_deg: float | None = _array(
        None,
        "Largest steering angle of the beams, to either side of the axis.",
        0,
        90,
        label="Maximum steering angle",
    )
    base_beam_elevation_deg: list[float] | None = _array(
        None,
        "Lowest and highest elevation of the beams. The value 0, 0 keeps them on the horizon, as "
        "for users on higher ground.", -90, 90, length=2, label="Elevation range of the beams",
    )  # fmt: skip


BASE_STATION_KEYS = tuple(BaseStationKeys.model_fields)
