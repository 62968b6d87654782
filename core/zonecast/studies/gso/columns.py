"""The tables, layers and rasters of `gso`."""

from zonecast.schema.result import a_layer, a_raster, a_table
from zonecast.schema.worksheet import WORKING

_GROUP = {"group": "The proposed network's frequency group."}
_NETWORK = {"network": "The other network."}
_OTHER_GROUP = {"other_group": "The other network's frequency group."}
_EFFECT = {"effect": "received by the proposed network, or caused by it."}
_VERDICT = {
    "verdict": "coordinate, on request, undetermined (data are missing) or clear. On request means "
    "that the network is outside the coordination arc, but its ΔT/T allows it to be included under "
    "No. 9.41."
}
_HARMFUL = {
    "harmful": "Whether ΔT/T and C/I both fail, and Resolution 762 does not exempt the case. Blank "
    "if unknown."
}
_PASSES = {
    "passes": "Whether there is no harmful interference in either direction. Blank if unknown."
}
_PFD_MARGIN = {"pfd_margin_db": "Resolution 762's threshold minus the pfd, where it applies."}
_SPACING = {"spacing_deg": "Nominal spacing from the proposed satellite."}
_SERVED = {
    "network": "The network.",
    "groups": "The network's groups that cover this place.",
    "verdict": "The most severe of the network's verdicts, or proposed.",
}
PRODUCTS = (
    a_table(
        "groups",
        "The proposed groups",
        _GROUP,
        link_direction="up or down.",
        regions="ITU Regions that the group covers.",
        **_VERDICT,
        **_PASSES,
        delta_t_pct="The highest ΔT/T from any one network.",
        caused_delta_t_pct="The highest ΔT/T in any other network.",
        total_c_over_i_db="C/I from all interferers together, where its margin is least.",
        total_margin_db="That C/I minus the required C/I.",
        passing_area_pct="Percentage of the service area that is in passing_areas.",
        off_axis_margin_db="Lowest margin of the group's off-axis e.i.r.p. density under its "
        "off_axis_mask.",
    ),
    a_table(
        "efficiency",
        "Efficiency of the filing",
        grouping="as filed, where a group passes whole or not at all; or split, as in filing.",
        assignments="Frequency assignments submitted.",
        passing_assignments="Number of assignments that pass, and so could be recorded.",
        efficiency_pct="Passing assignments as a percentage of those submitted.",
    ),
    a_table(
        "filing",
        "The groups, split where the finding changes",
        _GROUP,
        from_ghz="Lower edge of this part of the group.",
        to_ghz="Upper edge of this part.",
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
        reason="Reason for the verdict.",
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
        delta_t_gain_db="Reduction of ΔT/T by the change.",
        delta_t_pct="ΔT/T after the change.",
        margin_gain_db="Increase of the C/I margin by the change.",
        margin_db="C/I margin after the change.",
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
        lon="Longitude of that earth station.",
        separation_deg="Angle between the two satellites there, less station keeping.",
        delta_t_pct="The highest ΔT/T.",
        i_over_n_db="The highest ΔT/T, expressed as I/N.",
        degradation_db="Rise in noise that the interference causes.",
        c_over_i_db="C/I where its margin is least.",
        required_c_over_i_db="C/N plus the protection ratio.",
        margin_db="C/I minus the required C/I.",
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
        verdict="The most severe of its verdicts, or proposed.",
    ),
    a_layer("service_areas", "Service areas", _SERVED),
    a_layer("served_stations", "Earth stations of the groups that have one", _SERVED),
    a_layer(
        "passing_areas",
        "Where a proposed earth station neither receives nor sends harmful interference",
        _GROUP,
        passing_area_pct="Percentage of the group's service area.",
    ),
    a_raster(
        "delta_t",
        "ΔT/T received",
        delta_t_pct="The highest ΔT/T from any one network, for a proposed earth station here.",
    ),
    a_raster(
        "c_over_i",
        "C/I received",
        c_over_i_db="The lowest C/I from all interferers, for a proposed earth station here.",
    ),
    a_raster(
        "uplink_delta_t",
        "ΔT/T caused from here",
        delta_t_pct="The highest ΔT/T that a proposed earth station here causes by transmitting.",
    ),
    a_raster(
        "caused_delta_t",
        "ΔT/T caused here",
        delta_t_pct="The highest ΔT/T in another network's receiving earth station here.",
    ),
    a_raster(
        "pfd_margin",
        "Resolution 762 margin",
        margin_db="The threshold minus the proposed pfd, over the affected service areas.",
    ),
)
