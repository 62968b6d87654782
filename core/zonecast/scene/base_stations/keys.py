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
        "Kind of base station, with urban values. By default the strongest for the band.",
        label="Reference base station",
    )
    beam_statistics: BeamStatistics = _base(
        "convolution",
        "How the moving beams combine with the varying loss: by convolution, at their highest "
        "gain, which is a bound, or by Appendix 7's time-variant gain, which is not.",
    )
    base_power_dbw: float | None = _base(None, "Power of one sector at its antenna.", -60, 40)
    base_bandwidth_mhz: float | None = _base(None, "Width of its channel.", above=0, maximum=5000)
    base_height_m: float | None = _base(
        None, "Height of its antenna above ground.", above=0, maximum=3000
    )
    base_activity_pct: float | None = _base(
        None, "Share of the time for which a sector transmits. By default 100.", above=0,
        maximum=100,
    )  # fmt: skip
    base_clutter_pct: float | None = _base(
        None,
        "Give base stations below the roofs P.2108's clutter loss: the loss that this share "
        "of locations fall short of. By default there is none.", 0.001, 99.999,
    )  # fmt: skip
    base_cell_radius_m: float | None = _base(
        None, "Distance of its farthest user. A wider cell lifts the beams.", 1, 100_000
    )
    base_nearest_user_m: float | None = _array(None, "Distance of its nearest user.", 0, 100_000)
    base_rows: int | None = _array(
        None, "Rows of elements, or of sub-arrays. With base_columns, no preset is needed.", 1, 64
    )
    base_columns: int | None = _array(None, "Columns of elements.", 1, 64)
    base_element_gain_dbi: float | None = _array(
        None, "Gain of one element, after its ohmic loss.", -10, 30
    )
    base_element_beamwidth_deg: list[float] | None = _array(
        None, "An element's 3 dB widths, in azimuth and in elevation.", 1, 360, length=2
    )
    base_spacing: list[float] | None = _array(
        None, "Spacing of the columns, and of the rows, in wavelengths.", 0.1, 10, length=2
    )
    base_subarray_elements: int | None = _array(
        None, "Elements, one above another, in each fixed sub-array.", 1, 32
    )
    base_subarray_spacing: float | None = _array(None, "Their spacing, in wavelengths.", 0.1, 10)
    base_subarray_tilt_deg: float | None = _array(None, "A sub-array's fixed downtilt.", -45, 45)
    base_tilt_deg: float | None = _array(None, "Mechanical downtilt of the panel.", -90, 90)
    base_steering_deg: float | None = _array(
        None, "How far the beams turn to either side of the axis.", 0, 90
    )
    base_beam_elevation_deg: list[float] | None = _array(
        None,
        "Lowest and highest elevation of the beams. 0, 0 keeps them on the horizon, as for users "
        "on higher ground.", -90, 90, length=2,
    )  # fmt: skip


BASE_STATION_KEYS = tuple(BaseStationKeys.model_fields)
