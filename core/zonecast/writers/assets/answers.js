// The answer at a place, for the pointer and for a tap: what is there, and which zones hold it.
function zcAnswers({ map, data, geo, element, narrow }) {
  const MOST_ZONES = 8;

  function positionWords({ lat, lng }) {
    const lon = L.Util.wrapNum(lng, [-180, 180], true);
    return `${Math.abs(lat).toFixed(4)}° ${"NS"[+(lat < 0)]}, ${Math.abs(lon).toFixed(4)}° ${"EW"[+(lon < 0)]}`;
  }

  function addRows(box, rows) {
    const table = element("table", "", box);
    for (const [label, text] of rows) {
      const line = element("tr", "", table);
      element("td", "zc-dim", line, label);
      element("td", text.length < 22 ? "zc-word" : "", line, text);
    }
  }

  function addVerdict(box, { words, state, limits }) {
    const node = element("div", "zc-outcome zc-" + state, box);
    element("b", "", node, words);
    limits.forEach((limit) => element("div", "", node, limit));
  }

  function addFindings(box, run) {
    const list = element("dl", "", box);
    for (const [what, answer] of run.findings) {
      element("dt", "", list, what);
      element("dd", "", list, answer);
    }
  }

  // A scenario's symbols carry its name, which an answer gives anyway.
  const symbolWords = (layer, row) => layer.symbols[layer.symbol[row]].label.replace(`: ${layer.names?.[row]}`, "");

  function addFeature(box, layer, row) {
    const symbol = layer.symbols[layer.symbol[row]];
    const [own, name] = [layer.headings?.[row], layer.names?.[row]];
    element("strong", "", box, own || name || layer.title);
    const beneath = [(own || name) && !symbol.ranged && symbolWords(layer, row), own && layer.ofRuns && data.runs.length > 1 && name];
    if (beneath.some(Boolean)) element("div", "zc-dim", box, beneath.filter(Boolean).join(" · "));
    const held = layer.fields.filter(([, , values]) => values[row] !== "");
    addRows(box, held.map(([label, unit, values]) => [label, values[row] + (unit && unit !== "°" ? " " : "") + unit]));
  }

  // A station gives its findings, and so does any other that its marker hides.
  function addMarker(box, layer, row) {
    const spot = String(layer.shapes[row]);
    const stations = layer.ofStations && layer.ofRuns ? data.layers.filter((each) => each.ofStations && each.ofRuns) : [];
    const names = new Set(stations.flatMap((each) => each.names.filter((_, i) => String(each.shapes[i]) === spot)));
    const runs = data.runs.filter((run) => names.has(run.name));
    if (!runs.length) return addFeature(box, layer, row);
    for (const run of runs) {
      element("strong", "", box, run.heading);
      addVerdict(box, run.verdict);
      addFindings(box, run);
    }
  }

  // The text of a value carries its unit, so the title need not.
  const valuesAt = (at, rasters) =>
    rasters
      .map((item) => [item.title, item.valueAt(at)])
      .filter(([, text]) => text)
      .map(([title, text]) => [title.replace(/ \(((?:[^()]|\([^()]*\))*)\)/, (all, unit) => (text.endsWith(unit) ? "" : all)), text]);

  // Whether a polygon holds a place, and how far its edge is.
  function measure(layer, row, at) {
    const p = geo.toMap(at);
    const paths = (encoded) => geo.decode(encoded, data.scale, L.point);
    const squeeze = geo.polar ? 1 : Math.cos((at.lat * Math.PI) / 180);
    const rings = paths(layer.shapes[row]);
    let [inside, nearest, least] = [false, null, Infinity];
    for (const ring of rings) {
      for (let i = 1; i < ring.length; i++) {
        const [a, b] = [ring[i - 1], ring[i]];
        if (a.y > p.y !== b.y > p.y && p.x < a.x + ((b.x - a.x) * (p.y - a.y)) / (b.y - a.y)) inside = !inside;
      }
    }
    for (const line of layer.edges[row] ? paths(layer.edges[row]) : rings) {
      for (let i = 1; i < line.length; i++) {
        const [a, step] = [line[i - 1], line[i].subtract(line[i - 1])];
        const along = ((p.x - a.x) * step.x * squeeze ** 2 + (p.y - a.y) * step.y) / ((step.x * squeeze) ** 2 + step.y ** 2 || 1);
        const q = a.add(step.multiplyBy(Math.max(0, Math.min(1, along))));
        const away = geo.polar ? q.distanceTo(p) : L.CRS.Earth.distance(at, { lat: q.y, lng: q.x });
        if (away < least) [nearest, least] = [q, away];
      }
    }
    const km = nearest ? L.CRS.Earth.distance(at, geo.fromMap(nearest.x, nearest.y)) / 1000 : Infinity;
    // A large layer is simplified, and every one is rounded.
    const box = L.bounds(rings.flat());
    const error = (layer.uncertainty * box.min.distanceTo(box.max) + 1 / data.scale) * (geo.polar ? 1e-3 : 111);
    return { inside, km, unsure: km <= error };
  }

  // Every zone counts, whether or not it is switched on. Dashed outlines only explain the others.
  function zonesAt(at) {
    const zones = new Map();
    for (const layer of data.layers.filter((layer) => layer.dimension === 2)) {
      const explained = layer.symbol.some((index) => !layer.symbols[index].dashed);
      layer.shapes.forEach((paths, row) => {
        const symbol = layer.symbols[layer.symbol[row]];
        if (!paths.length || (symbol.dashed && explained && !symbol.fill)) return;
        const [subject] = layer.title.split(": ");
        const label = symbolWords(layer, row);
        const plainAlone = !symbol.ranged && (layer.symbols.length === 1 || subject.startsWith(label.split(" ")[0]));
        const what = plainAlone ? label : `${subject}, ${label.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase())}`;
        const words = layer.names && layer.names[row] ? `${layer.names[row]}: ${what}` : what;
        const [found, known] = [{ words, ...measure(layer, row, at) }, zones.get(words)];
        if (!known || (found.inside - known.inside || known.km - found.km) > 0) zones.set(words, found);
      });
    }
    return [...zones.values()].sort((a, b) => a.km - b.km);
  }

  function addZones(box, at) {
    const sorted = zonesAt(at);
    const distance = (km) => (km < 1 ? `${+(km * 1000).toPrecision(2)} m` : `${+km.toPrecision(km < 10 ? 2 : 3)} km`);
    const list = (heading, some, most, tail) => {
      if (!some.length) return;
      element("div", "zc-verdict", box, heading);
      for (const zone of some.slice(0, most)) {
        const line = element("div", "", box, zone.words);
        if (tail && isFinite(zone.km)) element("span", "zc-dim", line, ` (${distance(zone.km)} ${tail})`);
      }
      if (some.length > most) element("div", "zc-dim", box, `and ${some.length - most} more`);
    };
    list("On the edge of", sorted.filter((zone) => zone.unsure), MOST_ZONES);
    list("Inside", sorted.filter((zone) => zone.inside && !zone.unsure), MOST_ZONES, "from its edge");
    list("Outside", sorted.filter((zone) => !zone.inside && !zone.unsure), 3, "away");
  }

  // On a phone the panels make way for an answer, all but the find box.
  const makeWay = (wanted) => map.getContainer().classList.toggle("zc-answering", narrow && wanted);
  map.on("popupopen popupclose", (event) => makeWay(event.type === "popupopen"));

  function openPopup(at, box) {
    map.closePopup();
    makeWay(true);
    const corner = map.getContainer().querySelector(".leaflet-top.leaflet-left");
    const [size, top] = [map.getSize(), narrow ? corner.offsetHeight + 8 : 8];
    const credits = map.attributionControl.getContainer().offsetHeight;
    map.openPopup(box, at, {
      maxWidth: Math.min(320, size.x - 110),
      maxHeight: Math.max(120, Math.min(480, size.y - top - credits - 90)),
      autoPanPaddingTopLeft: [narrow ? 8 : corner.offsetWidth + 8, top],
      autoPanPaddingBottomRight: [56, credits + 30],
    });
  }

  const additions = []; // from the studies' own tools
  function addPlace(box, at) {
    element("div", "zc-position", box, positionWords(at));
    additions.forEach((add) => add(box, at));
    addRows(box, valuesAt(at, data.rasters).slice(0, 12));
    addZones(box, at);
    return box;
  }

  const tooltip = L.tooltip({ direction: "auto", opacity: 1, offset: [10, 0] });
  let pointed = null;
  for (const layer of data.layers) {
    layer.drawn.on("mousemove click", (event) => (pointed = { layer, row: event.propagatedFrom.options.row, event: event.originalEvent }));
  }
  const under = (event) => (pointed && pointed.event === event.originalEvent ? pointed : null);
  // The canvas finds what is under the pointer only now and then, so the last find is kept.
  data.layers.forEach((layer) => layer.drawn.on("mouseout remove", () => (pointed = null)));
  map.on("mousemove", (event) => {
    const values = geo.onGlobe(event.latlng) ? valuesAt(event.latlng, data.rasters.filter((item) => map.hasLayer(item.drawn))) : [];
    const overMap = !event.originalEvent.target.closest(".leaflet-control, .leaflet-popup");
    if (!overMap || (!pointed && !values.length)) return tooltip.remove();
    const box = element("div", "zc-tip");
    if (pointed) addFeature(box, pointed.layer, pointed.row);
    if (values.length) {
      element("div", "zc-position", box, positionWords(event.latlng));
      addRows(box, values);
    }
    tooltip.setLatLng(event.latlng).setContent(box);
    if (!map.hasLayer(tooltip)) tooltip.addTo(map);
  });
  map.on("mouseout popupopen", () => tooltip.remove());
  map.on("click", (event) => {
    const [box, hit] = [element("div", "zc-tip"), under(event)];
    if (!hit && (!geo.onGlobe(event.latlng) || event.originalEvent.target.tagName === "IMG")) return;
    // A marker is wider than its place, which is what must be tested.
    const points = hit && !hit.layer.dimension ? geo.decode(hit.layer.shapes[hit.row], data.scale).flat() : [];
    const at = points.length === 1 ? points[0] : event.latlng;
    if (hit) addMarker(box, hit.layer, hit.row);
    openPopup(at, addPlace(box, at));
  });

  const pin = L.circleMarker([0, 0], { radius: 7, color: "#1c2430", weight: 2, fillColor: "#f0e442", fillOpacity: 1, interactive: false });

  // `hit` is the layer and row of a marker, if the place is one.
  async function show(at, name, hit) {
    await Promise.all(data.rasters.map((item) => item.ready));
    const box = element("div", "zc-tip");
    if (hit) addMarker(box, hit.layer, hit.row);
    else if (name) element("strong", "", box, name);
    if (!map.getPixelBounds().contains(map.project(at))) map.setView(at, map.getZoom(), { animate: false });
    pin.setLatLng(at).addTo(map).bringToFront();
    openPopup(at, addPlace(box, at));
  }

  return {
    show,
    addFindings,
    addVerdict,
    positionWords,
    onPlace: (add) => additions.push(add),
    clear: () => (map.closePopup(), pin.remove()),
    // Two places have the same answer if this is the same.
    zonesHolding: (at) => zonesAt(at).filter((zone) => zone.inside).map((zone) => zone.words).sort().join("|"),
  };
}
