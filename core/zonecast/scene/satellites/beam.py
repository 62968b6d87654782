"""A satellite's beam: a reference pattern aimed at the ground, or the contours of a GXT file."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.geo.geodesy import earth_centred_km, look_at
from zonecast.geo.visibility import lat_lon, strike_km, view_axes
from zonecast.radio import satellites


@dataclass(frozen=True, eq=False)
class Beam(ABC):
    satellite_km: Floats  # Earth-fixed
    aim_lat: float
    aim_lon: float
    peak_dbi: float | None  # a GXT file need not give it

    @abstractmethod
    def along_db(self, ray: Floats) -> Floats:
        """Gain relative to the peak along Earth-fixed vectors of any length, on the last axis."""

    def relative_gain_db(self, lat: Numbers, lon: Numbers) -> Floats:
        """Toward places on the ground, which the caller knows to see the satellite."""
        return self.along_db(earth_centred_km(lat, lon) - self.satellite_km)

    @abstractmethod
    def landmarks(self) -> tuple[Floats, Floats]:
        """Latitudes and longitudes close enough together to show every lobe, however narrow."""


@dataclass(frozen=True, eq=False)
class PatternBeam(Beam):
    """A circular or elliptical beam."""

    peak_dbi: float
    axes: Floats  # rows: the major axis, the minor axis, the boresight
    beamwidth_deg: float
    minor_beamwidth_deg: float
    formula: Callable[[Floats, float, Numbers], Floats]

    def along_db(self, ray: Floats) -> Floats:
        major, minor, ahead = (ray @ axis for axis in self.axes)
        aside = major * major + minor * minor
        psi = np.degrees(np.arctan2(np.sqrt(aside), ahead))
        psi_b: Numbers = self.beamwidth_deg / 2
        if (z := self.beamwidth_deg / self.minor_beamwidth_deg) != 1:
            psi_b = psi_b / np.sqrt(1 + (z * z - 1) * minor * minor / np.maximum(aside, 1e-300))
        return self.formula(psi, self.peak_dbi, psi_b) - self.peak_dbi

    def landmarks(self) -> tuple[Floats, Floats]:
        widths = np.append(np.arange(0.125, 2, 0.125), np.arange(2, 8, 0.5))[:, None]
        turn = np.radians(np.arange(0, 360, 7.5))
        major = widths * np.cos(turn) * math.radians(self.beamwidth_deg / 2)
        minor = widths * np.sin(turn) * math.radians(self.minor_beamwidth_deg / 2)
        psi = np.hypot(major, minor)
        rays = np.stack([major / psi * np.sin(psi), minor / psi * np.sin(psi), np.cos(psi)], -1)
        ground = strike_km(self.satellite_km, rays.reshape(-1, 3) @ self.axes)
        lat, lon = lat_lon(ground[np.isfinite(ground[:, 0])])
        return np.append(self.aim_lat, lat), np.append(self.aim_lon, lon)


def pattern_beam(
    satellite_km: Floats,
    aim_lat: float,
    aim_lon: float,
    beamwidth_deg: float,
    minor_beamwidth_deg: float | None = None,
    orientation_deg: float = 0.0,
    pattern: str = "s672",
    gain_dbi: float | None = None,
    side_lobe_db: float = -20.0,
) -> PatternBeam:
    """Build a beam from a reference pattern.

    Beamwidths are between the 3 dB points. Errors name the keys that these arguments do.

    `orientation_deg` turns the major axis anticlockwise from east, as the satellite sees it.
    """
    minor_deg = minor_beamwidth_deg or beamwidth_deg
    if minor_deg > beamwidth_deg:
        raise InputError(
            f"{minor_deg:g} is more than beamwidth_deg, which is the major axis. Swap the two, and "
            "turn the beam with orientation_deg.",
            "minor_beamwidth_deg",
            code="conflict",
        )
    if (elevation_deg := look_at(aim_lat, aim_lon, satellite_km)[1]) < -1e-6:
        raise InputError(
            f"the satellite is {-elevation_deg:.1f}° below the horizon at {aim_lat:g}, "
            f"{aim_lon:g}, so it cannot aim there. Check the signs: longitudes are positive to the "
            "east.",
            "aim_lon",
            code="below_horizon",
        )
    right, up, ahead = view_axes(earth_centred_km(aim_lat, aim_lon) - satellite_km)
    cos, sin = math.cos(math.radians(orientation_deg)), math.sin(math.radians(orientation_deg))
    axes = floats([cos * right + sin * up, cos * up - sin * right, ahead])
    peak_dbi = satellites.beam_peak_dbi(beamwidth_deg, minor_deg) if gain_dbi is None else gain_dbi
    formula = beam_formula(pattern, side_lobe_db, beamwidth_deg / minor_deg)
    return PatternBeam(
        satellite_km, aim_lat, aim_lon, peak_dbi, axes, beamwidth_deg, minor_deg, formula
    )


def beam_formula(
    pattern: str, level_db: float, z: float
) -> Callable[[Floats, float, Numbers], Floats]:
    """The gain formula of a reference beam pattern."""
    if pattern == "parabolic":
        return partial(satellites.parabolic_dbi, floor_db=level_db)
    if pattern == "warc77":
        return satellites.warc77_dbi
    if pattern == "orb88":
        warn(
            "note",
            "unverified",
            f"The {pattern} pattern has not been verified against the text of the Radio "
            "Regulations.",
        )
        return satellites.orb88_dbi
    if pattern in ("s1528_leo", "s1528_meo"):
        ls_db = satellites.S1528_LEO_DB if pattern == "s1528_leo" else satellites.S1528_MEO_DB
        return partial(satellites.s1528_small_dbi, ls_db=ls_db)
    circular = pattern == "s672" and z == 1
    elliptical = satellites.S672_C if pattern == "s672" else satellites.S1528_C
    if level_db not in (known := satellites.S672_A if circular else elliptical):
        raise InputError(
            f"for this beam the {pattern} pattern defines {listing([f'{v:g}' for v in known])}, "
            f"not {level_db:g}.",
            "side_lobe_db",
            code="not_covered",
        )
    if circular:
        return partial(satellites.s672_dbi, ls_db=level_db)
    # Beyond this the main lobe would end before its own 3 dB point.
    if z > (most := 10 ** ((1 - 2.58**-2) / elliptical[level_db])):
        raise InputError(
            f"the beam is {z:.3g} times as long as it is wide, and the {pattern} pattern is valid "
            f"only up to {most:.1f}. Give it as a GXT file.",
            "minor_beamwidth_deg",
            code="not_covered",
        )
    formula = satellites.s672_elliptical_dbi if pattern == "s672" else satellites.s1528_dbi
    return partial(formula, ln_db=level_db, z=z)
