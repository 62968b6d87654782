"""The tables, layers and rasters of `gso`."""

from zonecast.schema.result import a_layer, a_raster, a_table
from zonecast.schema.worksheet import WORKING

_GROUP = {"group": "The proposed network's frequency group."}
_NETWORK = {"network": "The other network."}
_OTHER_GROUP = {"other_group": "The other network's frequency group."}
_EFFECT = {"effect": "received by the proposed network, or caused by it."}
_VERDICT = {
    "verdict": "coordinate; on request, where the arc exempts a network but ΔT/T lets it be "
    "brought in under No. 9.41; undetermined, for want of data; or clear."
}
_HARMFUL = {
    "harmful": "Whether ΔT/T and C/I both fail, and Resolution 762 does not excuse it. "
    "Blank if unknown."
}
_PASSES = {"passes": "Whether no interference is harmful, either way. Blank if unknown."}
_PFD_MARGIN = {"pfd_margin_db": "Resolution 762's threshold less the pfd, where it applies."}
_SPACING = {"spacing_deg": "Nominal spacing from the proposed satellite."}
_SERVED = {
    "network": "The network.",
    "groups": "Its groups that serve this place.",
    "verdict": "The gravest of the network's verdicts, or proposed.",
}
PRODUCTS = (
    a_table(
        "groups",
        "The proposed groups",
        _GROUP,
        link_direction="up or down.",
        regions="The ITU Regions that it serves.",
        **_VERDICT,
        **_PASSES,
        delta_t_pct="The highest ΔT/T from any one network.",
        caused_delta_t_pct="The highest ΔT/T in any other network.",
        total_c_over_i_db="C/I from all interferers together, where its margin is least.",
        total_margin_db="That C/I less the one required.",
        passing_area_pct="Share of the service area that is in passing_areas.",
        off_axis_margin_db="The least by which its dish and power keep under its off_axis_mask.",
    ),
    a_table(
        "efficiency",
        "Efficiency of the filing",
        grouping="as filed, where a group passes whole or not at all; or split, as in filing.",
        assignments="Frequency assignments submitted.",
        passing_assignments="Those that pass, and so could be recorded.",
        efficiency_pct="The second over the first.",
    ),
    a_table(
        "filing",
        "The groups, split where the finding changes",
        _GROUP,
        from_ghz="Lower edge of this part of the group.",
        to_ghz="Its upper edge.",
        **_VERDICT,
        **_PASSES,
        coordinate_with="The networks whose verdict here is coordinate.",
        harmful_with="The networks with which interference here is harmful.",
    ),
    a_table(
        "verdicts",
        "Verdict for each network and group",
        _NETWORK,
        _GROUP,
        _SPACING,
        arc_deg="Half-width of the coordination arc, where one applies.",
        **_VERDICT,
        **_HARMFUL,
        delta_t_pct="The highest ΔT/T, received or caused.",
        margin_db="The lowest C/I margin, received or caused.",
        **_PFD_MARGIN,
        reason="Why the verdict is what it is.",
    ),
    a_table(
        "remedies",
        "What each remedy would gain",
        _GROUP,
        _NETWORK,
        _EFFECT,
        remedy="spacing, dish size, side lobes, polarization, frequency, power, off-axis "
        "e.i.r.p. or required C/N.",
        trial="The change that was tried, on its own.",
        delta_t_gain_db="How far it lowers ΔT/T.",
        delta_t_pct="ΔT/T after it.",
        margin_gain_db="How far it raises the C/I margin.",
        margin_db="The C/I margin after it.",
        enough="The least such change with which ΔT/T or C/I passes; blank if none does.",
    ),
    a_table(
        "interference",
        "Each case of interference",
        _GROUP,
        _NETWORK,
        _OTHER_GROUP,
        _EFFECT,
        link_case="uplink, downlink, transparent, reverse band or transparent reverse band.",
        strapped_group="The victim's other group, in a transparent transponder.",
        overlap_mhz="Bandwidth that the two groups share.",
        lat="Latitude of the earth station that gives the highest ΔT/T: the victim's on a "
        "downlink, the interferer's on an uplink.",
        lon="Its longitude.",
        separation_deg="Angle between the two satellites there, less station keeping.",
        delta_t_pct="The highest ΔT/T.",
        i_over_n_db="The same as I/N.",
        degradation_db="The rise in noise that it makes.",
        c_over_i_db="C/I where its margin is least.",
        required_c_over_i_db="C/N plus the protection ratio.",
        margin_db="C/I less the one required.",
        pfd_dbw_m2_hz="The highest pfd at the victim, where Resolution 762 applies.",
        **_PFD_MARGIN,
        **_HARMFUL,
        reported=False,
    ),
    WORKING,
    a_layer(
        "satellites",
        "Satellites",
        network="The network.",
        sat_lon="Its nominal longitude.",
        **_SPACING,
        verdict="The gravest of its verdicts, or proposed.",
    ),
    a_layer("service_areas", "Service areas", _SERVED),
    a_layer("served_stations", "Earth stations of the groups that have one", _SERVED),
    a_layer(
        "passing_areas",
        "Where a proposed earth station neither receives nor sends harmful interference",
        _GROUP,
        passing_area_pct="Share of the group's service area.",
    ),
    a_raster(
        "delta_t",
        "ΔT/T received",
        delta_t_pct="The highest from any one network, for a proposed earth station here.",
    ),
    a_raster(
        "c_over_i",
        "C/I received",
        c_over_i_db="The lowest from all interferers, for a proposed earth station here.",
    ),
    a_raster(
        "uplink_delta_t",
        "ΔT/T caused from here",
        delta_t_pct="The highest that a proposed earth station here causes by transmitting.",
    ),
    a_raster(
        "caused_delta_t",
        "ΔT/T caused here",
        delta_t_pct="The highest in another network's receiving earth station here.",
    ),
    a_raster(
        "pfd_margin",
        "Resolution 762 margin",
        margin_db="The threshold less the proposed pfd, over the affected service areas.",
    ),
)
