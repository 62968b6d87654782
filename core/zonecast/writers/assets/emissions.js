// A dossier's switch and label for each emission. A switch serves its contours and its links.
function mapTool(map, { name, element, panel }, { emissions }) {
  const off = new Set();
  const box = panel(`Emissions (${emissions.length})`);
  const boxes = emissions.map((emission) => {
    const label = element("label", "", element("div", "zc-entry", box));
    const input = Object.assign(element("input", "", label), { type: "checkbox", checked: true });
    element("span", "", label, emission);
    return input;
  });

  // Round the contour from one emission to the next, so that close contours keep their labels.
  function anchorOf(drawn, emission) {
    const ring = drawn.getLatLngs().flat(3);
    const middle = drawn.getBounds().getCenter();
    const turn = (2 * Math.PI * emissions.indexOf(emission)) / emissions.length;
    const along = ({ lat, lng }) => Math.cos(Math.atan2(lng - middle.lng, lat - middle.lat) - turn);
    return ring.reduce((best, at) => (along(at) > along(best) ? at : best));
  }

  // The page's layers are at hand once it has been drawn.
  queueMicrotask(() => {
    const switches = window.zonecast.layers.flatMap((layer) => {
      const of = layer.fields.find(([label]) => label === "Emission")?.[2];
      if (!of) return [];
      const own = layer.features.filter(({ row }) => layer.names[row] === name);
      const anchors = own
        .filter(({ drawn }) => drawn instanceof L.Polygon)
        .map(({ drawn, row }) => ({ at: anchorOf(drawn, of[row]), row, text: of[row], radius: 0, site: name }));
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
