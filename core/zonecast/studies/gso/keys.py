"""The declaration of `gso`."""

from typing import Any, ClassVar, Literal

from zonecast.scene.keys import freq_key
from zonecast.scene.satellites.keys import service_area_key
from zonecast.scene.station.keys import DishKeys, pattern_key
from zonecast.schema.conditions import chosen, given
from zonecast.schema.declaration import (
    REQUIRED,
    Alternatives,
    Rules,
    key,
    keys_in,
    only_when,
    owned_by,
)
from zonecast.schema.source import Source
from zonecast.schema.study import Study
from zonecast.studies.gso.columns import PRODUCTS

SERVICES = ("fss", "bss", "metsat", "srs", "mss", "eess")
_network, _radio, _beam, _coverage = map(keys_in, ("Network", "Radio", "Beam", "Coverage"))
_criteria, _losses, _output = map(keys_in, ("Criteria", "Losses in C/I", "Output"))


def _step(default: float | None, help: str, maximum: float) -> Any:
    return key(default, help, group="Remedies", above=0, maximum=maximum)


class GroupKeys(DishKeys):
    """One frequency group: a band in one direction, with its beam, power and earth station."""

    alternatives: ClassVar[Alternatives] = (
        ("power_dbw_hz", "eirp_dbw_mhz"),
        ("beamwidth_deg", "gxt"),
        ("service_area", "lat"),
    )
    owner = "satellite"
    rules: ClassVar[
        Rules
    ] = (  # An uplink's power is the earth station's, and so is a downlink's noise.
        owned_by("station", chosen("link_direction", "up"), "power_dbw_hz"),
        owned_by("station", chosen("link_direction", "down"), "noise_temp_k"),
    )

    sat_lon: float = _network(
        REQUIRED, "Nominal longitude of the satellite.", essential=True,
        aliases=("orbital position", "long nom"), owner="station",
    )  # fmt: skip
    station_keeping_deg: float = _network(
        0.1, "East-west station-keeping tolerance, to either side of the nominal longitude.", 0, 5
    )
    service: str = _network("fss", "The radio service.", choices=SERVICES)
    planned: bool = _network(
        False,
        "The group belongs to a Plan, so no coordination arc or pfd threshold applies.",
        label="Belongs to a Plan",
    )

    link_direction: Literal["down", "up"] | None = _radio(
        None, "Space-to-Earth or Earth-to-space.", essential=True, aliases=("direction",)
    )
    freq_ghz: float | None = freq_key(None, maximum=300)
    bandwidth_mhz: float | None = _radio(
        None,
        "Width of the group's band, centred on the frequency.",
        1e-4,
        20_000,
        essential=True,
        owner="station",
    )
    carrier_bandwidth_mhz: float | None = _radio(
        None, "Width of one wanted carrier, if several fill the band.", 1e-4, 20_000
    )
    power_dbw_hz: float | None = _radio(
        None, "Highest power density into the transmitting antenna.", -150, 20, essential=True,
        aliases=("power density", "psd"), label="Power density",
    )  # fmt: skip
    eirp_dbw_mhz: float | None = _radio(
        None, "Highest e.i.r.p. density on the axis, in place of the power.", -100, 150,
        aliases=("eirp density",),
    )  # fmt: skip
    noise_temp_k: float | None = _radio(
        None, "Noise temperature of the receiver: the earth station's or the satellite's.", 1, 1e6,
        essential=True,
    )  # fmt: skip
    polarization: Literal["horizontal", "vertical", "lhcp", "rhcp"] | None = _radio(
        None, "Polarization of the group."
    )
    polarization_agreed: bool | None = _radio(
        None,
        "Both administrations agree to count isolation between polarizations. The isolation is "
        "applied if one group says true and the other does not say false.",
    )
    tx_feeder_loss_db: float = _losses(
        0.0, "Loss between the point at which power_dbw_hz is stated and the antenna.", 0, 30
    )
    pointing_loss_db: float = _losses(
        0.0, "Loss of the wanted carrier through mispointing of the antennas.", 0, 30
    )
    off_axis_mask: Source | None = _radio(
        None,
        "Agreed limit on an uplink's off-axis e.i.r.p. density, which replaces the side lobes of "
        "the dish. Give a table of off_axis_deg and eirp_dbw_hz, or of the density in another "
        "bandwidth.", file="table", label="Off-axis e.i.r.p. mask",
    )  # fmt: skip
    assignments: int | None = _radio(
        None, "Number of frequency assignments spread over the band. The default is the number of "
        "carriers that fit.", 1,
        1_000_000,
    )  # fmt: skip
    pattern: str | Source = pattern_key("ap8")

    aim_lat: float | None = _beam(
        None, "Latitude of the beam's axis.", essential=True, label="Boresight latitude"
    )
    aim_lon: float | None = _beam(
        None, "Longitude of the beam's axis.", essential=True, label="Boresight longitude"
    )
    beamwidth_deg: float | None = _beam(
        None, "Width of the satellite's beam between its 3 dB points.", 0.01, 90, essential=True
    )
    minor_beamwidth_deg: float | None = _beam(
        None, "3 dB beamwidth along the minor axis of an elliptical beam.", 0.01, 90
    )
    orientation_deg: float = _beam(
        0.0,
        "Orientation of the beam's major axis, anticlockwise from east as seen from the satellite.",
        -360,
        360,
    )
    side_lobe_db: float = _beam(
        -20.0, "Near side lobes of the beam's S.672 pattern.", -30, -10, label="Side-lobe level"
    )
    gxt: Source | None = _beam(None, "The beam's gain contours.", file="file", label="GXT file")
    beam_id: str | None = _beam(None, "Beam to take from the GXT file.")
    sat_gain_dbi: float | None = _beam(
        None,
        "Peak gain of the satellite's antenna. The default is the gain of the beam. If no beam is "
        "given, this gain applies in every direction.", -30, 80,
    )  # fmt: skip
    arc_gain_dbi: float | None = _beam(
        None,
        "The satellite's gain toward other GSO satellites. By default it is found from the beam's "
        "pattern.",
        -60,
        80,
        label="Gain toward the GSO arc",
    )

    service_area: str | Source | None = service_area_key(
        "Area in which the earth stations may be. The default is the beam's 3 dB contour."
    )
    lat: float | None = _coverage(None, "Latitude of a single earth station.", owner="station")
    lon: float | None = _coverage(None, "Longitude of a single earth station.", owner="station")
    min_elevation_deg: float = _coverage(
        0.0, "Minimum elevation of the earth stations.", 0, 85, owner="station"
    )
    regions: list[int] | None = _coverage(
        None,
        "ITU Regions that the group covers. The default is the Regions of the service area.",
        1,
        3,
    )

    c_over_n_db: float | None = _criteria(
        None,
        "C/N that the link requires. The default is the C/N that the link achieves.",
        -50,
        80,
        label="Required C/N",
    )
    protection_ratio_db: float = _criteria(
        12.2, "K in C/I = C/N + K: 12.2 dB for most carriers, 14 dB for FM television.", -10, 60
    )
    transmission_gain_db: float | None = key(
        None,
        "γ: transmission gain of a transparent transponder, given in the row of its downlink. By "
        "default it is found from the levels of the two carriers.", -100, 60, group="Transponder",
    )  # fmt: skip
    link_noise_temp_k: float | None = key(
        None, "Equivalent satellite link noise temperature of a transparent transponder. The "
        "default is Te + γ Ts.", 1, 1e7,
        group="Transponder",
    )  # fmt: skip


class RowKeys(GroupKeys):
    """A group as a row of `groups` or `networks`."""

    network: str | None = key(
        None, "Name of the network.", aliases=("network name", "satellite name", "satellite")
    )
    group: str | None = key(None, "Name of the group.", aliases=("group name", "group id"))
    uplink_group: str | None = key(
        None, "The group that feeds this downlink through a transparent transponder."
    )


class Gso(GroupKeys, Study):
    """A proposed GSO network against others: coordination arc, ΔT/T, C/I and Resolution 762.

    The keys describe one frequency group of the proposed network. To give several groups, use the
    table `groups`. Each row of `groups` and `networks` is one group, and has these keys as its
    columns. The tables also have the columns network, group and uplink_group. The column
    uplink_group names the uplink that feeds the downlink of a transparent transponder.
    """

    kind = "gso"
    title = "GSO compatibility"
    answer = ("service_areas", "served_stations")
    figures = ("groups.delta_t_pct", "groups.total_margin_db")
    rules: ClassVar[Rules] = (
        only_when(~chosen("maps", False), "maps is false", "map_group", "resolution_deg"),
        only_when(given("gxt", "groups"), "there is no gxt file", "beam_id"),
    )
    products = PRODUCTS

    networks: Source = _network(
        REQUIRED, "Table of the other networks' groups. It inherits nothing from these keys.",
        essential=True, file="table",
    )  # fmt: skip
    groups: Source | None = _network(
        None, "Table of the proposed network's groups. A blank cell inherits these keys.",
        essential=True, file="table",
    )  # fmt: skip
    arcs: Source | None = _criteria(
        None,
        "Coordination arcs in place of Appendix 5's: a table of from_ghz, to_ghz, arc_deg and, to "
        "narrow a row, regions, services and other_services.", file="table", label="Coordination "
        "arcs",
    )  # fmt: skip
    max_delta_t_pct: float = _criteria(
        6.0, "ΔT/T above which coordination is triggered.", above=0, maximum=1000
    )
    polarization_factors: list[float] = _criteria(
        [4.0, 1.4], "Polarization isolation factors Y: between opposite circular polarizations, "
        "and between circular and linear.",
        1, 10_000, length=2,
    )  # fmt: skip
    gaseous_loss: bool = _losses(
        False, "Count the absorption of a mean atmosphere on the wanted and the interfering paths."
    )
    other_c_over_i_db: list[float] | None = _criteria(
        None, "C/I from terrestrial and other sources, added to each proposed group's total.", -50,
        150,
    )  # fmt: skip
    total_protection_ratio_db: float | None = _criteria(
        None, "K for all interferers together. By default each group's own.", -10, 60
    )

    remedy_spacing_deg: float = _step(1.0, "Extra orbital spacing to try as a remedy.", 90)
    remedy_diameter_m: float | None = _step(
        None, "Dish diameter to try as a remedy. The default is twice the present diameter.", 100
    )
    remedy_offset_mhz: float | None = _step(
        None,
        "Frequency offset to try as a remedy. The default halves the overlap of a carrier.",
        20_000,
    )
    remedy_power_db: float = _step(3.0, "Change of power to try as a remedy.", 60)
    remedy_c_over_n_db: float = _step(2.0, "Reduction of the required C/N to try as a remedy.", 60)

    working_cases: int = _output(
        2, "Number of worst cases for which the calculation is shown.", 1, 1000
    )
    maps: bool = _output(
        True, "Compute the rasters, and the areas in which an earth station passes."
    )
    map_group: str | None = _output(
        None, "Name of one proposed group to map. By default the maps show the worst of all groups."
    )
    resolution_deg: float | None = _output(
        None, "Pixel size of the maps. By default a map is about 250 pixels across.", 0.001, 10
    )
