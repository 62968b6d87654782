"""What the studies that have a typical transmitter share of its keys."""

from zonecast.scene.base_stations.keys import BASE_STATION_KEYS
from zonecast.schema.conditions import chosen
from zonecast.schema.declaration import only_when

BITS_PER_SYMBOL = {
    "bpsk": 1, "qpsk": 2, "8psk": 3, "16psk": 4,
    **{f"{2**bits}qam": bits for bits in range(2, 13)},
}  # fmt: skip
LOSS_KEYS = ("fs_peak_factor_db", "fs_back_off_db", "fs_feeder_loss_db")
_POWER_KEYS = ("fs_psd_dbw_4khz", "fs_power_dbw", "fs_modulation", "fs_rate_mbps", *LOSS_KEYS)
_NO_CASE = "that case is not among the transmitters"
TYPICAL_RULES = (
    only_when(chosen("transmitters", "toward", "away", "mobile"), _NO_CASE, *_POWER_KEYS),
    only_when(chosen("transmitters", "toward"), _NO_CASE, "fs_gain_dbi"),
    only_when(chosen("transmitters", "away"), _NO_CASE, "fs_away_gain_dbi"),
    only_when(chosen("transmitters", "base"), _NO_CASE, *BASE_STATION_KEYS),
)
