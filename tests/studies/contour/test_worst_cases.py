import numpy as np
import pytest

import zonecast
from support import warned
from zonecast.sharing.coordination import rain

UPLINK = {
    "lat": 45, "lon": 100, "zone": "A2", "horizon_deg": 0, "service": "fss", "freq_ghz": 6.2,
    "diameter_m": 9, "sat_lon": 100, "power_dbw_hz": -40, "rain_zone": "K",
}  # fmt: skip
TRACKING = UPLINK | {"sat_lon": None, "min_elevation_deg": 10}


def azimuths(keys, **more):
    return zonecast.contour(**keys | more).tables["azimuths"]


def facts(result):
    return dict(line for lines in result.runs[0].exports["pdf"][0].facts.values() for line in lines)


@pytest.mark.parametrize("seed", range(6))
def test_a_wider_set_of_pointings_never_shrinks_a_contour(seed):
    random = np.random.default_rng(seed)
    west, east = np.sort(random.integers(50, 150, 2))
    keys = UPLINK | {
        "lat": random.uniform(-55, 55), "pattern": random.choice(["ap7", "sa509", "s1428"]),
        "horizon_deg": random.uniform(0, 1), "power_dbw_hz": random.uniform(-40, -20),
        "sat_lon": None,
    }  # fmt: skip
    aims = [
        {"sat_lon": (west + east) // 2},
        {"arc_lon": [west, east]},
        {"arc_lon": [west - 5, east + 5]},
        {"arc_lon": [west - 5, east + 5], "inclination_deg": 3},
    ]
    each = np.array([azimuths(keys, **aim)["distance_km"] for aim in aims])
    assert np.diff(each, axis=0).min() > -1e-3


@pytest.mark.parametrize("seed", range(3))
def test_3_db_more_power_needs_3_db_more_loss(seed):
    random = np.random.default_rng(seed)
    keys = UPLINK | {"freq_ghz": random.choice([6.2, 8, 29]), "terrestrial_modulation": "digital"}
    power = random.uniform(-60, -30)
    less, more = (azimuths(keys, power_dbw_hz=power + db) for db in (0, 3))
    assert (more["required_loss_db"] - less["required_loss_db"]).tolist() == pytest.approx([3] * 72)
    assert (more["distance_km"] >= less["distance_km"]).all()


@pytest.mark.parametrize("carrier_hz", [2e3, 1e5, 3e7])
def test_any_way_of_stating_an_emission_gives_one_contour(carrier_hz):
    keys = UPLINK | {"bandwidth_mhz": carrier_hz / 1e6, "terrestrial_modulation": "digital"}

    def level(bandwidth_hz):
        return 20 + 10 * np.log10(min(bandwidth_hz / carrier_hz, 1))

    ways = [
        {"power_dbw_hz": None, "power_dbw": 20},
        {"power_dbw_hz": level(1)},
        {"power_dbw_hz": f"{level(4e3)} dBW/4kHz"},
        {"power_dbw_hz": f"{level(1e6) + 30} dBm/MHz"},
    ]
    for way in ways:
        result = zonecast.contour(**keys | way)
        assert result.tables["parameters"]["power_dbw"].item() == pytest.approx(level(1e6))
        assert warned(result, "carrier_alone") == (carrier_hz < 1e6)


@pytest.mark.parametrize(
    "keys",
    [
        {"band_ghz": [5.85, 6.725]},
        {"band_ghz": [3.4, 4.8], "power_dbw_hz": None, "zone": "B", "horizon_deg": 1},
        {"band_ghz": [13.75, 14.5], "power_dbw_hz": -55},
    ],
)
def test_a_band_is_the_worst_of_its_frequencies_on_each_azimuth(keys):
    whole = azimuths(UPLINK | keys, freq_ghz=None)
    low, high = keys["band_ghz"]
    tried = [low, high, *whole["freq_ghz"].unique(), low + (high - low) / 7]
    each = [azimuths(UPLINK | keys, band_ghz=None, freq_ghz=f)["distance_km"] for f in tried]
    assert whole["distance_km"].to_numpy() == pytest.approx(np.max(each, axis=0), abs=0.01)


def test_a_part_of_a_band_that_the_tables_lack_is_named():
    result = zonecast.contour(**UPLINK | {"freq_ghz": None, "band_ghz": [7, 8]})
    assert warned(result, "band_left_out", "7.075", "7.9")
    assert facts(result)["Band"] == "7 to 8 GHz"


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"freq_ghz": None}, "freq_ghz: missing.* band_ghz"),
        ({"band_ghz": [6, 6.4]}, "only one of freq_ghz and band_ghz"),
        ({"freq_ghz": None, "band_ghz": [9, 9.5]}, "band_ghz: Appendix 7 has no fss column"),
        ({"power_dbw_hz": None, "power_dbw": 20}, "bandwidth_mhz: missing"),
    ],
)
def test_a_band_or_a_power_that_cannot_be_used_is_refused(keys, message):
    with pytest.raises(zonecast.InputError, match=message):
        zonecast.contour(**UPLINK | keys)


def test_a_run_that_computes_no_rain_scatter_draws_none():
    result = zonecast.contour(**TRACKING, auxiliary_deg=[5])
    assert warned(result, "unused_key", "no rain scatter is computed")
    assert result.layers["contours"]["mode"].tolist() == ["coordination", "mode1"]
    assert result.tables["azimuths"]["mode2_km"].isna().all()
    assert [series.label for series in result.runs[0].charts[0].series] == ["Mode 1"]
    assert set(azimuths(TRACKING, modes=[2])["limit"]) == {"minimum"}


def test_an_unknown_rain_zone_is_the_worst_and_the_advice_stays_with_the_operator(monkeypatch):
    monkeypatch.setattr(rain, "find_spec", lambda name: None)
    keys = UPLINK | {"freq_ghz": 29, "power_dbw_hz": -30}
    result = zonecast.contour(**keys | {"rain_zone": None})
    each = {zone: azimuths(keys, rain_zone=zone)["mode2_km"].max() for zone in "AEKMP"}
    assert result.tables["azimuths"]["mode2_km"].max() == max(each.values())
    assert "pip install itur" in result.advice[0]
    assert not any("pip install" in text for text in result.warnings)


def test_the_summary_tells_of_a_mere_minimum_and_of_a_grazing_beam():
    weak, usual, low = (
        zonecast.contour(**UPLINK | keys).findings
        for keys in ({"power_dbw_hz": -120}, {}, {"sat_lon": 175.5})
    )
    assert "only the method's minimum" in weak["Greatest distance"]
    assert "minimum" not in usual["Greatest distance"]
    assert "Low beam" not in usual
    assert "grazes the horizon on azimuth 100°" in low["Low beam"]


def test_an_arc_that_passes_behind_a_hill_counts_with_its_peak_gain():
    keys = UPLINK | {"sat_lon": None, "arc_lon": [100, 178], "horizon_deg": 4, "zone": "B"}
    reach = [
        zonecast.contour(**keys, azimuth_step_deg=step).layers["contours"]["max_distance_km"][1]
        for step in (30, 0.1)
    ]
    assert reach[0] == pytest.approx(reach[1], abs=1.01)


def test_the_sheet_states_the_station():
    found = facts(zonecast.contour(**UPLINK | {"lat": 0.001, "sat_lon": None, "arc_lon": [60, 70]}))
    assert found["GSO arc"] == "60° E to 70° E"
    assert (found["Azimuth"], found["Elevation"]) == ("270°", "43.7° to 55°")
    assert (found["Power density"], found["Pattern"]) == ("−40 dBW/Hz", "Appendix 7")
    receiving = zonecast.contour(**UPLINK | {"freq_ghz": 4, "power_dbw_hz": None})
    assert facts(receiving)["Noise temperature"] == "75 K, assumed"
    assert "horizon_km" in receiving.runs[0].exports["pdf"][0].azimuths


@pytest.mark.parametrize("lat", [20, 45, 60])
def test_a_bidirectional_contour_holds_the_other_station_s_beam_between_its_steps(lat):
    keys = {"lat": lat, "lon": 60, "zone": "A2", "gain_dbi": 50, "service": "fss", "sat_lon": 60}
    keys |= {"freq_ghz": 8.2, "power_dbw_hz": -40, "against": "earth_stations", "modes": [1]}
    fine_km, *coarse_km = (
        zonecast.contour(**keys, azimuth_step_deg=step).verdict.distance_km for step in (1, 5, 30)
    )
    assert coarse_km == pytest.approx([fine_km] * 2, abs=1.01)
