"""The dossier's web map, in real Chromium."""

import pytest

import zonecast
from landscapes import link

NAMES = ["Down <i>X</i>", "Up"]
DRAWN = """() => zonecast.layers.flatMap((layer) => {
  const of = layer.fields.find(([label]) => label === "Emission")?.[2];
  const shown = layer.features.filter(({ drawn }) => of && zonecast.map.hasLayer(drawn));
  return shown.map(({ row }) => `${layer.dimension} ${of[row]}`);
})"""


@pytest.mark.thorough
def test_each_emission_has_a_label_and_a_switch_for_its_contour_and_links(open_page, tmp_path):
    emissions = [
        {"name": NAMES[0], "direction": "receive", "freq_ghz": 8.475},
        {"name": NAMES[1], "direction": "transmit", "freq_ghz": 7.16, "power_dbw_hz": -30},
    ]
    links = [link((39.6, -6.8), (39.5, -7.6), freq_ghz=ghz) for ghz in (8.475, 7.16)]
    site = {"lat": 39.75, "lon": -6.6, "diameter_m": 9, "min_elevation_deg": 5, "service": "srs"}
    zonecast.dossier(**site, emissions=emissions, links=links).save(tmp_path, "map")
    page = open_page(tmp_path / "map.html")

    def shown():
        labels = set(page.locator(".zc-result").all_inner_texts()) & set(NAMES)
        return labels, set(page.evaluate(DRAWN))

    everything = {*NAMES}, {f"{dimension} {name}" for dimension in (1, 2) for name in NAMES}
    assert shown() == everything
    switch = page.locator(".zc-emissions").get_by_label(NAMES[0])
    assert 0 < switch.bounding_box()["y"] < 800
    switch.uncheck()
    assert shown() == ({"Up"}, {"1 Up", "2 Up"})
    switch.check()
    assert shown() == everything
