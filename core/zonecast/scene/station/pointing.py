"""Where an earth station's beam may point, and so its gain in any other direction."""

from dataclasses import dataclass, replace

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.geo.geodesy import vertical
from zonecast.orbits.gso import look_angles
from zonecast.radio.dishes import Antenna, MeasuredAntenna
from zonecast.scene.station.elevation_mask import ElevationMask

_ARC_STEP_DEG = 0.1
_BOX_STEP_DEG = 0.5
_LARGEST_GSO_INCLINATION_DEG = 20
_PATTERN_STEP_DEG = 0.25
_PAIRS_AT_ONCE = 3_000_000


@dataclass(frozen=True)
class Beams:
    """Every direction in which a station may see its GSO satellite."""

    azimuth_deg: Floats
    elevation_deg: Floats
    nominal: tuple[float, float] | None = None  # azimuth and elevation of a single satellite

    def off_axis_deg(self, azimuth_deg: Numbers, elevation_deg: Numbers) -> Floats:
        """The smallest angle between each direction and any of the beams."""
        return self.off_axis_range_deg(azimuth_deg, elevation_deg)[0]

    def off_axis_range_deg(
        self, azimuth_deg: Numbers, elevation_deg: Numbers
    ) -> tuple[Floats, Floats]:
        """The smallest and the largest angle. A moving beam passes through all those between."""
        # A direction is a unit vector, as the vertical is at that latitude and longitude.
        rays = vertical(elevation_deg, azimuth_deg)
        beams = vertical(self.elevation_deg, self.azimuth_deg)
        batches = np.array_split(rays.reshape(-1, 3), rays.size * len(beams) // _PAIRS_AT_ONCE + 1)
        cosines = (batch @ beams.T for batch in batches)
        ends = np.hstack([(each.max(axis=1), each.min(axis=1)) for each in cosines])
        least, most = np.degrees(np.arccos(np.clip(ends, -1, 1)))
        return floats(least).reshape(rays.shape[:-1]), floats(most).reshape(rays.shape[:-1])

    def highest_gain_dbi(
        self, antenna: Antenna, azimuth_deg: Numbers, elevation_deg: Numbers
    ) -> Floats:
        least_deg, most_deg = self.off_axis_range_deg(azimuth_deg, elevation_deg)
        if len(self.azimuth_deg) == 1:
            return antenna.gain_dbi(least_deg)
        return highest_between_dbi(antenna, least_deg, most_deg)


@dataclass(frozen=True)
class Tracking:
    """An antenna that may point anywhere above its lowest elevation."""

    min_elevation_deg: float  # on any azimuth
    mask: ElevationMask | None = None

    def lowest_deg(self, azimuth_deg: Numbers) -> Floats:
        """How low it points on each azimuth."""
        masked_deg = self.mask.at(azimuth_deg) if self.mask else 0 * azimuth_deg
        return floats(np.maximum(self.min_elevation_deg, masked_deg))

    def off_axis_deg(self, azimuth_deg: Numbers, elevation_deg: Numbers) -> Floats:
        masked_deg = (
            self.mask.off_axis_deg(azimuth_deg, elevation_deg) if self.mask else 0 * azimuth_deg
        )
        return floats(np.maximum(masked_deg, self.min_elevation_deg - elevation_deg))

    def farthest_deg(self, elevation_deg: Numbers) -> Floats:
        return floats(180 - np.maximum(0, self.min_elevation_deg + elevation_deg))

    def highest_gain_dbi(
        self, antenna: Antenna, azimuth_deg: Numbers, elevation_deg: Numbers
    ) -> Floats:
        return envelope_dbi(antenna, self.off_axis_deg(azimuth_deg, elevation_deg))


Pointing = Beams | Tracking


def envelope_dbi(antenna: Antenna, off_axis_deg: Floats) -> Floats:
    """The highest gain at this angle or beyond. A pattern may rise again, as SA.509's does."""
    angles = _pattern_angles_deg(antenna)
    beyond = np.maximum.accumulate(antenna.gain_dbi(angles)[::-1])[::-1]
    return np.maximum(antenna.gain_dbi(off_axis_deg), beyond[np.searchsorted(angles, off_axis_deg)])


def highest_between_dbi(antenna: Antenna, least_deg: Floats, most_deg: Floats) -> Floats:
    """The highest gain at any angle from the one to the other."""
    angles = _pattern_angles_deg(antenna)
    gains = antenna.gain_dbi(angles)
    highest = np.maximum(antenna.gain_dbi(least_deg), antenna.gain_dbi(most_deg))
    # Between the two ends only the top of a lobe can be higher.
    rises, holds = np.diff(gains, prepend=np.inf) > 0, np.diff(gains, append=-np.inf) <= 0
    for angle, gain in zip(angles[rises & holds], gains[rises & holds], strict=True):
        passed = (least_deg <= angle) & (angle <= most_deg)
        highest = np.where(passed, np.maximum(highest, gain), highest)
    return floats(highest)


def _pattern_angles_deg(antenna: Antenna) -> Floats:
    steps = np.arange(0, 180 + _PATTERN_STEP_DEG, _PATTERN_STEP_DEG)
    return np.union1d(steps, antenna.angles_deg) if isinstance(antenna, MeasuredAntenna) else steps


@dataclass(frozen=True)
class Aim:
    """What an antenna is to point at, wherever it stands."""

    sat_lon: float | None
    arc_lon: list[float] | None
    min_elevation_deg: float | None
    inclination_deg: float | None
    mask: ElevationMask | None = None

    def no_lower_than(self, lowest_deg: float) -> "Aim":
        """With a higher min_elevation_deg or, for an arc, a mask that is at least this high."""
        if self.min_elevation_deg is not None:
            return replace(self, min_elevation_deg=max(self.min_elevation_deg, lowest_deg))
        azimuth_deg = np.arange(0, 360, _ARC_STEP_DEG) if self.mask else np.zeros(1)
        mask_deg = self.mask.at(azimuth_deg) if self.mask else azimuth_deg
        return replace(self, mask=ElevationMask(azimuth_deg, np.maximum(mask_deg, lowest_deg)))

    @property
    def is_given(self) -> bool:
        return (self.sat_lon, self.arc_lon, self.min_elevation_deg) != (None, None, None)


def station_pointing(aim: Aim, lat: float, lon: float) -> Pointing:
    """The directions in which a station's beam may point from one place."""
    if aim.sat_lon is None and aim.arc_lon is None:
        if aim.min_elevation_deg is None:
            raise InputError(
                "missing. Say where the antenna points: sat_lon for one GSO satellite, arc_lon for "
                "an arc, or min_elevation_deg for a tracking antenna.",
                "sat_lon",
                code="missing",
            )
        return Tracking(aim.min_elevation_deg, aim.mask)

    inclination = aim.inclination_deg or 0.0
    if inclination > _LARGEST_GSO_INCLINATION_DEG:
        raise InputError(
            f"{inclination:g}° is too much for a GSO satellite "
            f"(up to {_LARGEST_GSO_INCLINATION_DEG}°). For other orbits give min_elevation_deg.",
            "inclination_deg",
            code="out_of_range",
        )
    west, east = aim.arc_lon or [aim.sat_lon or 0.0] * 2
    east += 360 * (east < west)
    azimuths, elevations = look_angles(lat, lon, _span(west, east, _ARC_STEP_DEG))
    if elevations.max() < 0:
        what = "the satellite" if aim.arc_lon is None else "the whole arc"
        raise InputError(
            f"{what} is below the horizon at {lat:g}, {lon:g} (elevation {elevations.max():.1f}°). "
            "Check the signs: longitudes are positive to the east.",
            "sat_lon" if aim.arc_lon is None else "arc_lon",
            code="below_horizon",
        )
    if elevations.min() < 0:
        warn(
            "assumption",
            "arc_sets",
            f"Part of the arc, which runs east from {west:g}°, is below the horizon. "
            "The antenna is taken to follow it down to 0°.",
        )
    nominal = (float(azimuths[0]), float(elevations[0])) if aim.arc_lon is None else None
    if inclination:
        # The satellite's figure of eight stays in this box (RR Appendix 7, eq. 91-96).
        drift = (inclination / 15) ** 2
        box = np.meshgrid(
            _span(west - drift, east + drift, _BOX_STEP_DEG),
            _span(-inclination, inclination, _BOX_STEP_DEG),
        )
        box_azimuths, box_elevations = look_angles(lat, lon, box[0].ravel(), box[1].ravel())
        azimuths = np.append(azimuths, box_azimuths)
        elevations = np.append(elevations, box_elevations)
    # The sample just below the horizon stands for the point where the arc meets it.
    seen = elevations > -_step_deg(inclination)
    beams = Beams(azimuths[seen], np.maximum(elevations[seen], 0), nominal)
    return _above_mask(beams, aim.mask, inclination) if aim.mask else beams


def _above_mask(beams: Beams, mask: ElevationMask, inclination_deg: float) -> Beams:
    """Without the part of an arc that is below the mask."""
    above_deg = beams.elevation_deg - mask.at(beams.azimuth_deg)
    if above_deg[best := int(above_deg.argmax())] < 0:
        raise InputError(
            f"the mask hides {'the satellite' if beams.nominal else 'the whole arc'}: on azimuth "
            f"{beams.azimuth_deg[best]:.0f}° the beam is {-above_deg[best]:.1f}° below the mask.",
            "elevation_mask",
            code="below_horizon",
        )
    if above_deg.min() >= 0:
        warn(
            "note",
            "mask_idle",
            "The beam always stays above the elevation mask, so the mask has no effect.",
        )
    # As at the horizon, the sample just below stands for the point where the arc meets it.
    kept = above_deg > -_step_deg(inclination_deg)
    return Beams(beams.azimuth_deg[kept], beams.elevation_deg[kept], beams.nominal)


def gain_above_dbi(
    aim: Aim, pointing: Pointing, antenna: Antenna, azimuth_deg: Floats, elevation_deg: Floats,
    lowest_deg: Floats,
) -> Floats:  # fmt: skip
    """The gain in each direction if the aim were `no_lower_than` an elevation of its own."""
    if isinstance(pointing, Tracking):
        off_axis_deg = pointing.off_axis_deg(azimuth_deg, elevation_deg)
        return envelope_dbi(antenna, np.maximum(off_axis_deg, lowest_deg - elevation_deg))
    beams = vertical(pointing.elevation_deg, pointing.azimuth_deg)
    ends = []
    batches = len(beams) * len(lowest_deg) // _PAIRS_AT_ONCE + 1
    for own in np.array_split(np.arange(len(lowest_deg)), batches):
        cosines = vertical(elevation_deg[own], azimuth_deg[own]) @ beams.T
        kept = pointing.elevation_deg - lowest_deg[own, None] > -_step_deg(aim.inclination_deg)
        ends.append([cosines.max(1, initial=-1, where=kept), cosines.min(1, initial=1, where=kept)])
    least_deg, most_deg = np.degrees(np.arccos(np.clip(np.hstack(ends), -1, 1)))
    return highest_between_dbi(antenna, least_deg, most_deg)


def _step_deg(inclination_deg: float | None) -> float:
    return _BOX_STEP_DEG if inclination_deg else _ARC_STEP_DEG


def _span(first: float, last: float, step: float) -> Floats:
    return np.linspace(first, last, int(np.ceil((last - first) / step)) + 1)
