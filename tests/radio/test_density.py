import math
import pickle

import numpy as np
import pytest

from zonecast.radio.density import Density
from zonecast.schema.declaration import key
from zonecast.schema.keyset import Keys


class Carrier(Keys):
    eirp_dbw_mhz: float | None = key(None, "E.i.r.p. density.")


def test_a_bandwidth_wider_than_the_carrier_holds_its_whole_power():
    carrier = Density(10, 4e3, 100e3)
    assert carrier.within(1e6) == pytest.approx(10 + 10 * math.log10(25))
    assert carrier.within(10e6) == carrier.within(100e3)
    assert carrier.within(1e6, overlap_hz=4e3) == pytest.approx(10)
    assert carrier.mean_per_hz(1e6) == pytest.approx(carrier.per_hz - 10)
    assert Density(10, 4e3).within(1e6) == pytest.approx(10 + 10 * math.log10(250))


def test_an_emission_restated_in_any_bandwidth_is_the_same_emission():
    carrier_hz, ref_hz, judged_hz = 10 ** np.random.default_rng(1).uniform(0, 8, (3, 200))
    whole = Density.of_carrier(17.0, carrier_hz)
    restated = Density(whole.within(ref_hz), ref_hz, carrier_hz)
    assert restated.within(judged_hz) == pytest.approx(whole.within(judged_hz))
    assert (restated.within(judged_hz) <= 17 + 1e-9).all()


@pytest.mark.parametrize(
    "typed",
    [
        "10 dBW/4kHz",
        "40 dBm/4 kHz",
        "-26.0206 dB(W/Hz)",
        "23.9794 dBW/1 MHz",
        "10 dBW/4.0 kHz",
        "17.9588 dBW in 25 kHz",
        "23.9794 dB(W/1.25 MHz)",
        "23.9794 dBW/10MHz",
    ],
)
def test_a_key_remembers_the_bandwidth_that_its_value_was_typed_in(typed):
    keys = Carrier.build(Carrier.parse_values({"eirp_dbw_mhz": typed}))
    keys = pickle.loads(pickle.dumps(Carrier.build(keys.recorded())))
    carrier = Density(*keys.stated("eirp_dbw_mhz"), 100e3)
    assert carrier.within(1e6) == pytest.approx(23.9794, abs=1e-4)


def test_a_list_of_levels_is_recorded_as_it_was_typed():
    class Levels(Keys):
        pfd_dbw_m2_mhz: list[float] | None = key(None, "Two levels.")

    keys = Levels.build({"pfd_dbw_m2_mhz": "-141 dB(W/(m² · 4 kHz)), -113"})
    assert keys.recorded()["pfd_dbw_m2_mhz"] == ["-141 dBW/m²/4 kHz", -113]
