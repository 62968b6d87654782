// The base map and the results, as Leaflet layers.
function zcLayers({ map, data, geo, pane, off }) {
  function base() {
    const { sea, land, countries, edges, lakes, lakeEdges, scale, colors } = data.base;
    const renderer = L.canvas({ pane: pane("land", 150), padding: 0.5 });
    const look = { renderer, interactive: false, fillOpacity: 1, color: colors.border, weight: 0.7 };
    // Where the map cuts a country, its outline comes apart from its fill.
    const draw = (fillColor, own = {}, outline = {}) => (paths, row) => [
      L.polygon(geo.decode(paths, scale), { ...look, ...outline, fillColor, stroke: !own[row] }),
      ...(own[row] ? [L.polyline(geo.decode(own[row], scale), look)] : []),
    ];
    const seamless = { color: colors.land };
    const image = (url, frame, name) => L.imageOverlay(url, geo.bounds(frame), { pane: name });
    pane("coast", 155);
    pane("relief", 320);
    // Borders are drawn again above rasters, unless the terrain has a truer coast.
    const again = data.rasters.length && !data.relief.some((patch) => patch.coast) ? countries : [];
    const above = { renderer: L.canvas({ pane: pane("borders", 350), padding: 0.5 }), interactive: false, color: "#1c2430", opacity: 0.3, weight: 0.6 };
    map.getContainer().style.background = data.view.name === "mercator" ? colors.sea : "#eceef0";
    return L.layerGroup([
      ...draw(colors.sea, {}, { opacity: data.view.name === "mercator" ? 0 : 0.5 })(sea, 0),
      ...land.flatMap(draw(colors.land, {}, seamless)),
      ...countries.flatMap(draw(colors.land, edges, { opacity: again.length ? 0.3 : 1 })),
      ...lakes.flatMap(draw(colors.sea, lakeEdges)),
      ...again.map((paths, row) => L.polyline(geo.decode(edges[row] ?? paths, scale), above)),
      ...data.relief.filter((patch) => patch.coast).map((patch) => image(patch.coast, patch.frame, "coast")),
      ...data.relief.map((patch) => image(patch.url, patch.frame, "relief")),
    ]);
  }

  const isOn = (layer, row) => !(layer.ofRuns && off.has(layer.names[row]));

  function vector(layer) {
    const group = L.featureGroup();
    const areas = layer.dimension === 2;
    const features = [];
    const written = new Set(); // lines and areas that share a label have it once
    // All polygons of one symbol share one wash, so that it is no darker where they overlap.
    const washes = new Map();
    layer.anchors = [];
    layer.shapes.forEach((paths, row) => {
      const symbol = layer.symbols[layer.symbol[row]];
      const points = geo.decode(paths, data.scale);
      if (!points.length) return;
      const look = { row, smoothFactor: 0.75, color: symbol.color, weight: symbol.width, dashArray: symbol.dashed ? "6 5" : null, fill: false };
      const add = (drawn) => features.push({ drawn, row, symbol });
      if (layer.dimension === 0) {
        const dot = { row, radius: symbol.radius, fillColor: symbol.color, fillOpacity: 1, color: "#fff", weight: 1.5 };
        points.forEach((point) => add(L.circleMarker(point[0], dot)));
      } else {
        const edges = layer.edges[row];
        add((areas ? L.polygon : L.polyline)(points, { ...look, stroke: symbol.width > 0 && !edges }));
        if (edges?.length && symbol.width) add(L.polyline(geo.decode(edges, data.scale), look));
      }
      if (areas && symbol.fill) {
        const wash = { smoothFactor: 0.75, stroke: false, fillColor: symbol.color, fillOpacity: symbol.fill, fillRule: "nonzero", interactive: false };
        if (!washes.has(symbol)) washes.set(symbol, { drawn: L.polygon([], wash), rows: [] });
        washes.get(symbol).rows.push({ row, points });
      }
      if (layer.labels && layer.labels[row] && !written.has(layer.names?.[row] + layer.labels[row])) {
        if (layer.dimension && layer.shapes.length < 20) written.add(layer.names?.[row] + layer.labels[row]);
        const path = points.reduce((a, b) => (b.length > a.length ? b : a));
        const at = areas || path.length === 2 ? L.latLngBounds(path).getCenter() : path[path.length >> 1];
        layer.anchors.push({ at, row, text: layer.labels[row], radius: layer.dimension ? 0 : symbol.radius });
      }
    });
    layer.features = features;
    layer.switchRows = () => {
      for (const { drawn, rows } of washes.values()) {
        group.addLayer(drawn.setLatLngs(rows.filter(({ row }) => isOn(layer, row)).flatMap(({ points }) => points)));
      }
      features.forEach(({ drawn, row }) => (isOn(layer, row) ? group.addLayer(drawn) : group.removeLayer(drawn)));
    };
    layer.switchRows();
    return group;
  }

  // In a crowd, outlines and markers are drawn finer, and the dashed ones fade first.
  function thin() {
    const view = map.getPixelBounds();
    const seen = (drawn) => {
      const box = drawn.getBounds ? (drawn.box ??= drawn.getBounds()) : L.latLngBounds([drawn.getLatLng()]);
      return view.intersects(L.bounds([box.getSouthWest(), box.getNorthWest(), box.getSouthEast(), box.getNorthEast()].map((at) => map.project(at))));
    };
    const shown = data.layers.filter((layer) => map.hasLayer(layer.drawn));
    const count = (layers) => new Set(layers.flatMap((layer) => layer.features
      .filter(({ drawn, row }) => isOn(layer, row) && seen(drawn))
      .map(({ row }) => (layer.dimension && layer.ofRuns ? layer.names[row] : layer.title + row)))).size;
    const zones = count(shown.filter((layer) => layer.dimension === 2));
    for (const layer of shown.filter((layer) => layer.dimension !== 1)) {
      const crowd = layer.dimension ? zones / data.crowd : count([layer]) / (4 * data.crowd);
      const fade = Math.ceil(20 * Math.min(1, crowd ** -0.5)) / 20;
      if (fade === (layer.fade ?? 1)) continue;
      layer.fade = fade;
      for (const { drawn, symbol } of layer.features) {
        if (!layer.dimension) drawn.setStyle({ radius: Math.max(2, symbol.radius * fade), weight: 1.5 * fade });
        else drawn.setStyle({ weight: Math.max(0.7, symbol.width * fade), opacity: symbol.dashed ? fade ** 2 : fade });
      }
    }
  }

  function raster(item) {
    const { shape, step, packed } = item.values;
    const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
    const unpacking = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    item.ready = new Response(unpacking).arrayBuffer().then((buffer) => {
      const halves = new Uint8Array(buffer);
      const codes = new Uint16Array(halves.length / 2);
      for (let i = 0, code = 0; i < codes.length; i++) codes[i] = code = (code + halves[i] + 256 * halves[codes.length + i]) & 65535;
      item.codes = codes;
    });
    item.valueAt = ({ lat, lng }) => {
      const [west, south, east, north] = item.values.box;
      const row = ((north - lat) / (north - south)) * shape[0];
      const column = (L.Util.wrapNum(lng - west, [0, 360]) / (east - west)) * shape[1];
      if (!item.codes || !(row >= 0 && row < shape[0] && column < shape[1])) return "";
      const [rows, columns] = shape.map((size) => Math.ceil(size / step));
      const nearest = (at, count) => Math.min(count - 1, Math.round(Math.floor(at) / step));
      const text = item.values.texts[item.codes[nearest(row, rows) * columns + nearest(column, columns)]];
      return text && (item.values.exact ? text : "about " + text);
    };
    return L.imageOverlay(item.url, geo.bounds(item.frame), { pane: "rasters", opacity: item.opacity, className: "zc-raster" });
  }

  pane("rasters", 300);
  data.rasters.forEach((item) => (item.drawn = raster(item)));
  data.layers.forEach((layer) => (layer.drawn = vector(layer)));
  return { base: base(), isOn, thin };
}
