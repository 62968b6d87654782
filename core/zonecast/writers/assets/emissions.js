// A dossier's switch and label for each emission. A switch serves its contours and its links.
function mapTool(map, { name, element }, { emissions }) {
  const off = new Set();
  const container = map.getContainer();

  // The sites of one map share a panel, and only the first is open.
  function addSection() {
    let panel = container.querySelector(".zc-emissions");
    const first = !panel;
    if (first) {
      panel = element("div", "zc-panel zc-emissions");
      L.DomEvent.disableClickPropagation(panel).disableScrollPropagation(panel);
      Object.assign(L.control({ position: "bottomright" }), { onAdd: () => panel }).addTo(map);
    }
    const section = Object.assign(element("details", "", panel), { open: first && window.innerWidth >= 700 });
    element("summary", "", section, "Emissions");
    section.addEventListener("toggle", () => map.fire("moveend"));
    section.dataset.site = name;
    if (!first) for (const each of panel.children) each.firstChild.textContent = `Emissions: ${each.dataset.site}`;
    return section;
  }

  const section = addSection();
  const boxes = emissions.map((emission) => {
    const label = element("label", "zc-entry", section);
    const input = Object.assign(element("input", "", label), { type: "checkbox", checked: true });
    element("span", "", label, emission);
    return input;
  });

  // On the contour where it can be seen, and further round for each emission, so that close contours keep their labels.
  function placeOfLabel(drawn, emission) {
    const origin = container.getBoundingClientRect();
    const covers = [...container.querySelectorAll(".leaflet-control")].map((node) => node.getBoundingClientRect());
    const half = 4 * Math.min(emission.length, 34) + 4;
    const seen = (at) => {
      const { x, y } = map.latLngToContainerPoint(at).add([origin.left, origin.top]);
      const inside = x - half > origin.left && x + half < origin.right && y - 10 > origin.top && y + 10 < origin.bottom;
      return inside && !covers.some((r) => x + half > r.left && x - half < r.right && y + 10 > r.top && y - 10 < r.bottom);
    };
    const ring = drawn.getLatLngs().flat(3);
    const middle = drawn.getBounds().getCenter();
    const turn = (2 * Math.PI * emissions.indexOf(emission)) / emissions.length;
    const along = ({ lat, lng }) => Math.cos(Math.atan2(lng - middle.lng, lat - middle.lat) - turn);
    const visible = ring.filter(seen);
    return (visible.length ? visible : ring).reduce((best, at) => (along(at) > along(best) ? at : best));
  }

  // The page's layers are at hand once it has been drawn.
  queueMicrotask(() => {
    const switches = window.zonecast.layers.flatMap((layer) => {
      const of = layer.fields.find(([label]) => label === "Emission")?.[2];
      if (!of) return [];
      const own = layer.features.filter(({ row }) => layer.names[row] === name);
      const anchors = own
        .filter(({ drawn }) => drawn instanceof L.Polygon)
        .map(({ drawn, row }) => ({ get at() { return placeOfLabel(drawn, of[row]); }, row, text: of[row], radius: 0, site: name }));
      const switchRows = layer.switchRows;
      layer.switchRows = () => {
        switchRows();
        own.forEach(({ drawn, row }) => off.has(of[row]) && layer.drawn.removeLayer(drawn));
        layer.anchors = [...layer.anchors.filter(({ site }) => site !== name), ...anchors.filter(({ text }) => !off.has(text))];
      };
      return [layer];
    });
    const apply = () => {
      boxes.forEach((input, i) => (input.checked ? off.delete(emissions[i]) : off.add(emissions[i])));
      switches.forEach((layer) => layer.switchRows());
      map.fire("moveend");
    };
    boxes.forEach((input) => input.addEventListener("change", apply));
    apply();
  });
}
