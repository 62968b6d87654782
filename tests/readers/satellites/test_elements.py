import contextlib
import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sgp4.api import Satrec
from sgp4.exporter import export_omm

from zonecast.base.errors import InputError
from zonecast.base.notices import collecting
from zonecast.readers.satellites.elements import read_elements
from zonecast.schema.source import Source

# Vanguard 1, the first case of Vallado's "Revisiting Spacetrack Report #3".
FIRST = "1 00005U 58002B   00179.78495062  .00000023  00000-0  28098-4 0  4753"
SECOND = "2 00005  34.2682 348.7242 1859667 331.7664  19.3264 10.82419157413667"
TLE = f"VANGUARD 1\n{FIRST}\n{SECOND}\n"
OMM = {k: v for k, v in export_omm(Satrec.twoline2rv(FIRST, SECOND), "VANGUARD 1").items() if v}
FORMS = {
    "tle": TLE,
    "3le": "0 " + TLE.replace("\n", "  \r\n"),
    "json": json.dumps([OMM]),
    "kvn": "".join(f"{key} = {value}\n" for key, value in OMM.items()).replace(
        "682\n", "682 [deg]\n"
    ),
    "xml": '<ndm xmlns="urn:ccsds"><omm><body><segment>'
    + "".join(f"<{key}>{value}</{key}>" for key, value in OMM.items())
    + "</segment></body></omm></ndm>",
    "csv": pd.DataFrame([OMM]).to_csv(index=False),
}


def read(folder, text):
    (path := folder / "elements.txt").write_text(text, encoding="utf-8", newline="")
    with collecting() as noticed:
        return read_elements(Source.of(path)), noticed


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_vallados_position_at_epoch(tmp_path, form):
    catalogue, noticed = read(tmp_path, FORMS[form])
    at_epoch = catalogue.propagator()((catalogue.epoch_jd - catalogue.start_jd) * 86400)
    assert np.allclose(at_epoch, [7022.46529266, -1400.08296755, 0.03995155], atol=0.002)
    assert catalogue.names == ("VANGUARD 1",) and not noticed.rejected


def test_lines_and_frames_in_memory_are_read():
    for data in ([FIRST, SECOND], pd.DataFrame([OMM]), OMM):
        assert read_elements(Source.of(data)).inclination_deg == pytest.approx([34.2682])


@pytest.mark.parametrize(
    ("bad", "reason"),
    [
        (TLE.replace("34.2682", "35.2682"), "checksum"),
        (TLE.replace("  34.2682", " 34.2682"), "fixed columns"),
        (TLE.replace("2 00005", "2 00006"), "different satellites"),
        (FIRST, "no second line"),
        (SECOND, "no first line"),
        (f"{FIRST}\n{SECOND[:52]}16.82419157", "no longer in orbit"),
    ],
)
def test_a_bad_entry_is_rejected_and_the_rest_are_kept(tmp_path, bad, reason):
    catalogue, noticed = read(tmp_path, TLE + bad)
    assert len(catalogue) == 1 and reason in noticed.rejected[0].reason
    with pytest.raises(InputError, match=reason):
        read(tmp_path, bad)


def test_a_satellite_counts_once_but_planned_ones_may_share_a_number(tmp_path):
    later = OMM | {"EPOCH": "2000-200T00:00:00", "MEAN_ANOMALY": 5}
    catalogue, noticed = read(tmp_path, json.dumps([OMM, later, OMM]))
    assert catalogue.mean_anomaly_deg.tolist() == [5] and noticed.warnings
    assert len(read(tmp_path, json.dumps([OMM, OMM | {"MEAN_ANOMALY": 5}]))[0]) == 2


@given(
    st.sampled_from(list(FORMS.values())),
    st.integers(0, 900),
    st.integers(0, 9),
    st.text(max_size=4),
)
def test_damage_gives_an_input_error_or_a_possible_orbit(text, place, cut, noise):
    place %= len(text)
    with collecting(), contextlib.suppress(InputError):
        catalogue = read_elements(Source("x", data=text[:place] + noise + text[place + cut :]))
        assert (catalogue.semi_major_km * (1 - catalogue.eccentricity) > 6478).all()
