"""However a register writes a hop, it gives the same links as plain one-way rows do."""

import random

import pandas as pd
import pytest

import zonecast
from support import warned

FIGURES = [
    "tx_lat", "rx_lat", "freq_ghz", "power_dbw", "tx_height_m", "rx_height_m", "tx_gain_dbi",
    "rx_gain_dbi",
]  # fmt: skip
A, B = 45.36, 45.54
HOP = {"Lat A": A, "Lon A": 60, "Lat B": B, "Lon B": 60, "bandwidth_mhz": 28, "Gain (dBi)": 40}
LINK = HOP | {"Tx frequency (MHz)": 4000, "Tx power (dBW)": 10}
FROM_B = LINK | {"Lat A": B, "Lat B": A}
ELSEWHERE = {"Lat A": 47, "Lat B": 47.2}
# The headings of the frequency from A, of that from B, and of the two powers.
LAYOUTS = [
    ("Freq A-B (MHz)", "Freq B-A (MHz)", "Power A (dBW)", "Power B (dBW)"),
    ("Go frequency (MHz)", "Return frequency (MHz)", "Go power (dBW)", "Return power (dBW)"),
    ("Site A Tx freq (MHz)", "Site A Rx freq (MHz)", "Power A (dBW)", "Power B (dBW)"),
    ("Rx freq B (MHz)", "Rx freq A (MHz)", "Power A-B (dBW)", "Power B-A (dBW)"),
    ("Tx freq A (MHz)", "Tx freq B", "Site A Tx power (dBW)", "Site B Tx power"),
    ("Frequency (MHz)", "Return frequency (MHz)", "power_dbw", "return_power_dbw"),
    ("Hin", "Her", "P1", "P2"),
]
NAMED = "freq_mhz=Hin, return_freq_mhz=Her, power_dbw=P1, return_power_dbw=P2"


def read(*rows, columns=("tx_lat", "freq_ghz"), **keys):
    result = zonecast.links(links=list(rows), **keys)
    assert not result.incomplete
    return sorted(result.layers["links"][list(columns)].round(6).to_numpy().tolist()), result


def random_hop(rng, number, layout):
    """A row in a layout, and the same links as one-way rows."""
    go_mhz = rng.randrange(3700, 4200)
    lats = (40 + number / 10, 40.05 + number / 10)
    heights, gains = rng.sample(range(10, 90), 2), rng.sample(range(30, 45), 2)
    mhz, dbw = (go_mhz, go_mhz + rng.choice([0, 213, -213])), rng.sample(range(-10, 10), 2)
    senders = rng.choice([[0], [1], [0, 1]])
    ways = {(0,): ["A-B", "Go"], (1,): ["B-A", "Return"]}.get(
        tuple(senders), ["both", "A-B", "B-A", "Return"]
    )
    row, plain = {"Lon A": 60, "Lon B": 60, "Way": rng.choice([None, *ways])}, []
    for own, end in enumerate("AB"):
        row |= {f"Lat {end}": lats[own], f"Height {end} (m)": heights[own]}
        row[f"Gain {end} (dBi)"] = gains[own]
        row[layout[own]] = mhz[own] if own in senders else None
        row[layout[2 + own]] = dbw[own] if own in senders else None
    for own in senders:
        far = 1 - own
        figures = (
            lats[own], lats[far], mhz[own] / 1000, dbw[own], heights[own], heights[far],
            gains[own], gains[far],
        )  # fmt: skip
        plain.append(dict(zip(FIGURES, figures, strict=True)) | {"tx_lon": 60, "rx_lon": 60})
    return row, plain


@pytest.mark.parametrize("heading", ["Direction", "Go/Return"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_links_of_one_way_rows(tmp_path, layout, heading):
    rng = random.Random(1)
    rows, plain = zip(*(random_hop(rng, number, layout) for number in range(150)), strict=True)
    file = tmp_path / "links.csv"
    pd.DataFrame(rows).rename(columns={"Way": heading}).to_csv(file, index=False)
    result = zonecast.links(links=file, **({"columns": NAMED} if "Hin" in layout else {}))
    found = sorted(result.layers["links"][FIGURES].round(6).to_numpy().tolist())
    assert found == read(*(link for links in plain for link in links), columns=FIGURES)[0]


def test_a_plain_frequency_is_that_of_the_rows_own_direction():
    back = LINK | {"Direction": "B-A"}
    assert read(back)[0] == [[B, 4]]
    for heading in ("Rx frequency (MHz)", "Duplex frequency (MHz)"):
        assert read(back | {heading: 4213})[0] == [[A, 4.213], [B, 4]]


def test_ends_that_are_headed_tx_and_rx_take_the_figures_of_their_direction():
    row = {"Tx lat": B, "Tx lon": 60, "Rx lat": A, "Rx lon": 60, "Direction": "Return"}
    row |= {"Go frequency (GHz)": 4, "Return frequency (GHz)": 4.2}
    assert read(row)[0] == [[A, 4], [B, 4.2]]


def test_all_four_frequencies_of_a_hop_are_two_links():
    mhz = {"Tx freq A": 4000, "Rx freq A": 4213, "Tx freq B": 4213, "Rx freq B": 4000}
    row = HOP | {f"{heading} (MHz)": value for heading, value in mhz.items()}
    found, result = read(row)
    assert found == [[A, 4], [B, 4.213]] and not warned(result, "frequency_unread")
    assert warned(read(row | {"Rx freq A (MHz)": 4241})[1], "frequency_unread")


def test_a_link_from_b_that_has_only_the_power_of_a_says_so():
    row = HOP | {"freq_ghz": 4, "Power A (dBW)": 7, "Direction": "B-A"}
    found, result = read(row, columns=["tx_lat", "power_dbw"])
    assert found == [[B, 7]] and warned(result, "return_power")


def test_a_lone_rx_frequency_may_be_either_way():
    row = LINK | {"Tx frequency (MHz)": None, "Rx frequency (MHz)": 4000}
    assert read(row)[0] == [[A, 4], [B, 4]]
    assert read(row | {"Direction": "A-B"})[0] == [[A, 4]]
    assert read(HOP | {"Rx frequency (MHz)": 4000})[0] == [[A, 4]]


@pytest.mark.parametrize(
    "other",
    [
        {"Tx power (dBW)": -20}, {"Gain (dBi)": 30}, {"Height A (m)": 15}, {"bandwidth_mhz": 7},
        {"polarization": "H"},
    ],
)  # fmt: skip
@pytest.mark.parametrize("way", ["A-B", "both"])
def test_another_link_on_the_hop_does_not_hide_a_return_link(other, way):
    usual = {"Height A (m)": 50, "Height B (m)": 50, "polarization": "V"}
    duplex, listed = LINK | usual | {"Direction": "both"}, FROM_B | usual | {"Direction": way}
    assert read(duplex, listed)[0] == [[A, 4], [B, 4]]
    found, result = read(duplex, listed | other)
    assert found.count([B, 4]) == 2 and warned(result, "return_link_kept")


def test_one_row_stands_for_one_return_link():
    duplex = LINK | {"Direction": "both"}
    assert read(duplex, duplex, FROM_B)[0] == [[A, 4], [A, 4], [B, 4], [B, 4]]


def test_a_rejected_row_does_not_hide_a_return_link():
    with pytest.warns(UserWarning, match="Incomplete"):
        result = zonecast.links(links=[LINK | {"Direction": "both"}, FROM_B | {"Direction": "?!"}])
    assert result.layers["links"]["tx_lat"].tolist() == [A, B]


@pytest.mark.parametrize(
    ("more", "return_ghz", "code"),
    [
        ({"Duplex frequency (MHz)": 213}, 4, "frequency_unread"),
        ({"Duplex frequency (MHz)": -213}, 4, "frequency_unread"),
        ({"Duplex frequency (MHz)": 213, "Rx frequency (MHz)": 4213}, 4.213, "frequency_unread"),
        ({"Rx frequency (MHz)": "see licence"}, 4, "frequency_unread"),
        ({"Return frequency (MHz)": 11000}, 11, "implausible_value"),
        ({"Rx frequency": 4213}, 4.213, "unit_assumed"),
        ({"Rx frequency": 4.213}, 4, "frequency_unread"),
        ({"Rx frequency (MHz)": 0}, None, "zero_frequency"),
        ({"Rx frequency (MHz)": 4000}, None, "one_direction"),
        ({"Rx frequency (channel)": 7}, None, "unread_columns"),
    ],
)
def test_an_odd_second_frequency_is_named_and_costs_no_row(more, return_ghz, code):
    found, result = read(LINK | more)
    assert found == [[A, 4]] + [[B, return_ghz]] * bool(return_ghz) and warned(result, code)


def test_an_end_with_no_watts_does_not_transmit():
    assert read(LINK | {"Power B (W)": 0})[0] == [[A, 4]]


@pytest.mark.parametrize("bad", [{"Power B (dBW)": "high"}, {"Power B (dBW)": 99}])
def test_a_bad_return_power_rejects_its_row(bad):
    with pytest.warns(UserWarning, match="Incomplete"):
        result = zonecast.links(links=[LINK | ELSEWHERE, LINK | bad])
    assert result.tables["rejected"]["row"].tolist() == [2]


@pytest.mark.parametrize(
    ("first", "second", "both_ways"),
    [
        ({"Link type": "Simplex"}, {"Link type": "PTP"}, False),
        ({"Link type": "PTP duplex"}, {"Link type": "PTP"}, True),
        ({"Mode": "FDD"}, {"Mode": "ACM"}, True),
        ({"Link type": "PTP", "Mode": "ACM/FDD"}, {"Link type": "Simplex", "Mode": "ACM"}, True),
    ],
)
def test_a_link_type_or_a_mode_may_say_other_things(first, second, both_ways):
    found, result = read(LINK | first, LINK | ELSEWHERE | second)
    assert found == [[A, 4], *[[B, 4]] * both_ways, [47, 4]]
    assert warned(result, "direction_unread")


@pytest.mark.parametrize(
    ("text", "tx_lat"),
    [
        ("Name,Route,,,,\nName,Lat A,Lon A,Lat B,Lon B,Direction\nx,45,60,45.2,60,B-A", 45.2),
        (
            "Site A,,,,Site B,,,\nLat,Dir,Lon,Dir,Lat,Dir,Lon,Dir\n45,S,60,W,45.2,S,60,W",
            -45,
        ),
        (
            "Site A,,Site B,,Radio,\nLat,Lon,Lat,Lon,Frequency (GHz),Direction\n"
            "45,60,45.2,60,4,B-A",
            45.2,
        ),
    ],
)
def test_a_direction_is_read_under_the_name_of_a_group(tmp_path, text, tx_lat):
    (tmp_path / "links.csv").write_text(text)
    assert zonecast.links(links=tmp_path / "links.csv").layers["links"]["tx_lat"].item() == tx_lat
