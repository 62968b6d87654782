"""The columns that describe links and their hops, in any study."""

from zonecast.schema.result import ASSUMED_COLUMN, a_layer

# The columns of `Register.links`, in order.
LINK_COLUMNS = {
    "link": "The link's name, call sign or licence number, or else its row.",
    "tx_lat": "Latitude of the transmitter.",
    "tx_lon": "Longitude of the transmitter.",
    "rx_lat": "Latitude of the receiver.",
    "rx_lon": "Longitude of the receiver.",
    "tx_height_m": "Height of the transmitting antenna above ground.",
    "rx_height_m": "Height of the receiving antenna above ground.",
    "tx_ground_m": "Ground height at the transmitter, above sea level.",
    "rx_ground_m": "Ground height at the receiver, above sea level.",
    "tx_gain_dbi": "Peak gain of the transmitting antenna.",
    "rx_gain_dbi": "Peak gain of the receiving antenna.",
    "freq_ghz": "Centre frequency.",
    "bandwidth_mhz": "Bandwidth.",
    "power_dbw": "Power at the antenna input.",
    "eirp_dbw": "E.i.r.p. on the beam's axis.",
    "rx_feeder_loss_db": "Loss from the receiving antenna to the receiver. For a passive "
    "repeater, it includes the rest of the path.",
    "rx_noise_temp_k": "Noise temperature at the receiver's input.",
    "length_km": "Length of the geodesic.",
    "azimuth_deg": "Azimuth of the receiver from the transmitter.",
    "back_azimuth_deg": "Azimuth of the transmitter from the receiver.",
    "elevation_deg": "Elevation of the transmitting beam.",
    "back_elevation_deg": "Elevation of the receiving beam.",
    "row": "Row of the link in the register, numbered as in an editor and in the messages.",
}
# The columns of `Register.links` that are there only if some link has a value.
OPTIONAL_LINK_COLUMNS = {
    "tx_site": "Name of the transmitter's site.",
    "rx_site": "Name of the receiver's site.",
    "polarization": "Polarization, as the register gives it.",
    "tx_pattern": "Pattern of the transmitting antenna: a reference one, or measured.",
    "rx_pattern": "Pattern of the receiving antenna.",
    "tx_diameter_m": "Diameter of the transmitting dish.",
    "rx_diameter_m": "Diameter of the receiving dish.",
    "tx_beamwidth_deg": "3 dB width in azimuth of the transmitting beam, as the register gives it.",
    "rx_beamwidth_deg": "3 dB width in azimuth of the receiving beam, as the register gives it.",
    "beam_elevation_deg": "Elevation of both beams, where it is set and not found from heights.",
    "passive_end": "Which end is a passive repeater: tx, rx or both.",
    **ASSUMED_COLUMN,
}
HOP_COLUMNS = {
    **LINK_COLUMNS,
    **OPTIONAL_LINK_COLUMNS,
    "fresnel_radius_m": "Radius of the first Fresnel zone at mid-path.",
    "gso_separation_deg": "Least angle in free space between the transmitting beam and the part "
    "of the GSO arc that is above the horizon.",
    "rx_gso_separation_deg": "The same for the receiving beam.",
    "gso_refracted_deg": "The transmitting beam's least angle under any refraction. It is given "
    "where the beam passes within 4° more than the avoidance angle.",
    "gso_avoidance_deg": "Avoidance angle that RR Article 21 requires of this transmitter. It is "
    "blank if none applies.",
    "gso_too_close": "Whether the beam, allowing for refraction, fails to keep that angle.",
    "route": "Number of the route to which the link belongs.",
    "hop": "Position of the link along that route, counted from 1.",
}
CHECK_COLUMNS = {
    "tx_inside": "With area: whether the transmitter is inside it.",
    "rx_inside": "With area: whether the receiver is inside it.",
    "inside": "With area: whether either end is inside it.",
    "clearance_m": "With dem: the least height of the ray above the terrain.",
    "fresnel_clearance_pct": "With dem: the least clearance as a percentage of the first Fresnel "
    "zone's radius there.",
    "obstacle_km": "With dem: distance from the transmitter to the point of least clearance.",
    "line_of_sight": "With dem: whether the ray clears the terrain.",
    "fresnel_clear": "With dem: whether the ray keeps the required clearance.",
    "status": "The first of these that applies: outside (the area), blocked (no line of sight), "
    "grazing (too little Fresnel clearance), gso (too close to the arc), inside and ok.",
}
SECTORS = a_layer(
    "sectors",
    "Main beams",
    link="The link whose transmitter this is.",
    azimuth_deg="Azimuth of the beam's axis.",
    beamwidth_deg="3 dB beamwidth.",
    reach_km="Length to which the beam is drawn.",
)
ROUTE_COLUMNS = {
    "route": "The route's number.",
    "hops": "Number of hops in the route.",
    "length_km": "Total length of the hops.",
    "span_km": "Length of the route's trend line, which joins its ends, or the opposite sides of a "
    "ring.",
    "trend_deg": "Azimuth of that line at its middle.",
}
