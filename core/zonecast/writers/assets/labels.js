// Names and the graticule, placed afresh after each move. A label that would touch another is left out.
function zcLabels({ map, data, geo, element, pane, isOn }, base) {
  const holder = map.getPane(pane("labels", 450));
  const graticule = L.layerGroup().addTo(map);
  const gridLook = { renderer: L.canvas({ pane: pane("grid", 160) }), color: "#8f9aa6", opacity: 0.35, weight: 0.6, interactive: false };
  const ruler = document.createElement("canvas").getContext("2d");
  const fonts = {};
  const HALF = 8; // of a label's height
  const MOST_TOWNS = 70; // to a million pixels
  const towns = data.towns.names.map((name, i) => ({
    name,
    at: geo.place(data.towns.lat[i] / 1000, data.towns.lon[i] / 1000),
    also: data.towns.also[i],
    country: data.towns.countries[data.towns.country[i]],
    near: data.towns.near[i] === "1",
    people: data.towns.hundreds[i] * 100,
    apartKm: data.towns.apart[i] / 10,
  }));
  let taken, size;

  function measure(text, className) {
    if (!fonts[className]) {
      const sample = element("div", "zc-label " + className, holder);
      const { fontWeight, fontSize, fontFamily, letterSpacing } = getComputedStyle(sample);
      fonts[className] = [`${fontWeight} ${fontSize} ${fontFamily}`, parseFloat(letterSpacing) || 0];
      sample.remove();
    }
    ruler.font = fonts[className][0];
    return Math.ceil(ruler.measureText(text).width + text.length * fonts[className][1]);
  }

  const onScreen = (p) => p.x >= 0 && p.y >= 0 && p.x <= size.x && p.y <= size.y;
  const free = ([left, top, right, bottom], gap = 0) =>
    left >= 0 && top >= 0 && right <= size.x && bottom <= size.y &&
    !taken.some((b) => left - gap < b[2] && b[0] < right + gap && top - gap < b[3] && b[1] < bottom + gap);
  const around = (p, radius) => [p.x - radius, p.y - radius, p.x + radius, p.y + radius];
  const put = (node, x, y) => L.DomUtil.setPosition(node, map.containerPointToLayerPoint([Math.round(x), Math.round(y)]));

  // Beside a marker of some radius, or else centred on the point.
  function write(p, text, className, radius = 0, gap = 0) {
    const shown = text.length > 34 ? text.slice(0, 33) + "…" : text;
    const width = measure(shown, className);
    const [side, above] = [radius + 3, radius + HALF + 2];
    const spots = radius
      ? [[side, 0], [-side - width, 0], [-width / 2, above], [-width / 2, -above], [side, 2 * HALF], [side, -2 * HALF]]
      : [[-width / 2, 0]];
    for (const [dx, dy] of spots.slice(0, gap ? 4 : 6)) {
      const box = [p.x + dx, p.y + dy - HALF, p.x + dx + width, p.y + dy + HALF];
      if (!free(box, gap)) continue;
      taken.push(box);
      put(element("div", "zc-label " + className, holder, shown), box[0], box[1]);
      return true;
    }
    return false;
  }

  // A result's label keeps clear of the largest towns if it can.
  function writeResults(largest) {
    const shown = data.layers.filter((layer) => map.hasLayer(layer.drawn)).reverse();
    for (const layer of shown.filter((layer) => !layer.dimension && layer.features.length <= 2000)) {
      for (const { drawn, row } of layer.features) {
        const p = map.latLngToContainerPoint(drawn.getLatLng());
        if (isOn(layer, row) && onScreen(p)) taken.push(around(p, drawn.getRadius() + 1));
      }
    }
    for (const layer of shown) {
      const seen = layer.anchors
        .map((anchor) => ({ ...anchor, p: map.latLngToContainerPoint(anchor.at) }))
        .filter(({ p, row }) => onScreen(p) && isOn(layer, row));
      if (seen.length > (size.x * size.y) / 12000 + 20) continue;
      for (const { p, text, radius } of seen.reverse()) {
        const dots = largest.map((town) => around(town.p, 5));
        taken.unshift(...dots);
        const written = write(p, text, "zc-result", radius);
        taken.splice(0, dots.length);
        if (!written) write(p, text, "zc-result", radius);
      }
    }
  }

  function writeCountries() {
    const pixelsPerMetre = map.options.crs.scale(map.getZoom()) / 40075017;
    for (const [name, spots, sizeM] of data.base.names) {
      if (sizeM * pixelsPerMetre < Math.max(36, name.length * 5)) continue;
      spots.some((at) => write(map.latLngToContainerPoint(at), name.toUpperCase(), "zc-country"));
    }
  }

  function townsInView(kmPerPixel) {
    const alone = (town) => town.apartKm / (data.towns.apartPx * kmPerPixel);
    return towns
      .filter((town) => alone(town) >= 1 && (town.people + 500) * alone(town) ** 2 >= data.towns.people * kmPerPixel ** 2)
      .map((town) => ({ name: town.name, p: map.latLngToContainerPoint(town.at) }))
      .filter(({ p }) => free(around(p, 3)))
      .slice(0, Math.max(24, (MOST_TOWNS * size.x * size.y) / 1e6));
  }

  function writeTown({ name, p }) {
    if (!free(around(p, 3)) || !write(p, name, "zc-town", 2, 1)) return;
    taken.push(around(p, 3));
    put(element("div", "zc-dot", holder), p.x - 3, p.y - 3);
  }

  function drawGraticule(kmPerPixel) {
    const words = (value, sides) => `${+Math.abs(value).toFixed(3)}°${value % 180 ? " " + sides[+(value < 0)] : ""}`;
    const roundUp = (degrees) => [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10].find((step) => step > degrees) ?? 30;
    const samples = [0, 0.25, 0.5, 0.75, 1].flatMap((u, _, all) => all.map((v) => map.containerPointToLatLng([u * size.x, v * size.y])));
    const range = (values, low, high) => [Math.max(low, Math.min(...values)), Math.min(high, Math.max(...values))];
    let [south, north] = range(samples.map((at) => at.lat), data.view.pole > 0 ? -20 : -90, data.view.pole < 0 ? 20 : 90);
    let [west, east] = range(samples.map((at) => at.lng), data.view.centre_lon - 180, data.view.centre_lon + 180);
    if (geo.polar && onScreen(map.latLngToContainerPoint([90 * data.view.pole, 0]))) {
      [west, east] = [-180, 179.9];
      [south, north] = data.view.pole > 0 ? [south, 90] : [-90, north];
    }
    const line = (at) => Array.from({ length: 91 }, (_, i) => at(i / 90));
    // Named where it is nearest to the right or the bottom of the screen.
    const draw = (points, text, inward) => {
      graticule.addLayer(L.polyline(points, gridLook));
      const seen = points.map((at) => map.latLngToContainerPoint(at)).filter((p) => onScreen(p) && p.x < size.x - 26 && p.y < size.y - 30);
      if (seen.length) write(seen.reduce((a, b) => (b[inward] > a[inward] ? b : a)), text, "zc-grid", 0, 6);
    };
    const step = roundUp((kmPerPixel * 130) / 111);
    for (let i = Math.ceil(south / step); i * step <= north; i++) {
      const lat = +(i * step).toFixed(3);
      if (Math.abs(lat) < 90) draw(line((u) => [lat, west + u * (east - west)]), words(lat, "NS"), "x");
    }
    const apart = roundUp(((east - west) * 150) / size.x);
    for (let i = Math.ceil(west / apart); i * apart <= east; i++) {
      const lon = +(i * apart).toFixed(3);
      draw(line((u) => [south + u * (north - south), lon]), words(L.Util.wrapNum(lon, [-180, 180]), "EW"), "y");
    }
  }

  function place() {
    holder.replaceChildren();
    graticule.clearLayers();
    size = map.getSize();
    const origin = map.getContainer().getBoundingClientRect();
    taken = [...map.getContainer().querySelectorAll(".leaflet-control")].map((node) => {
      const r = node.getBoundingClientRect();
      return [r.left - origin.left, r.top - origin.top, r.right - origin.left, r.bottom - origin.top];
    });
    const mercator = map.options.crs === L.CRS.EPSG3857;
    const kmPerPixel = (40075 / map.options.crs.scale(map.getZoom())) * (mercator ? Math.cos((map.getCenter().lat * Math.PI) / 180) : 1);
    const lesser = map.hasLayer(base) ? townsInView(kmPerPixel) : [];
    const largest = lesser.splice(0, Math.ceil(lesser.length / 5));
    writeResults(largest);
    if (!map.hasLayer(base)) return;
    largest.forEach(writeTown);
    writeCountries();
    lesser.forEach(writeTown);
    drawGraticule(kmPerPixel);
  }

  map.on("zoomstart", () => holder.replaceChildren());
  return { place, towns };
}
