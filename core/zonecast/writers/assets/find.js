// What is at a place: for the pointer, a tap, and a position or a town that the reader types.
function zcFind({ map, data, geo, element, narrow }, towns) {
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

  function addFeature(box, layer, row) {
    const symbol = layer.symbols[layer.symbol[row]];
    const name = layer.names && layer.names[row];
    element("strong", "", box, name || layer.title);
    if (name && !symbol.ranged) element("div", "zc-dim", box, symbol.label);
    const held = layer.fields.filter(([, , values]) => values[row] !== "");
    addRows(box, held.map(([label, unit, values]) => [label, values[row] + (unit && unit !== "°" ? " " : "") + unit]));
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
  function addZones(box, at) {
    const zones = new Map();
    for (const layer of data.layers.filter((layer) => layer.dimension === 2)) {
      const explained = layer.symbol.some((index) => !layer.symbols[index].dashed);
      layer.shapes.forEach((paths, row) => {
        const symbol = layer.symbols[layer.symbol[row]];
        if (!paths.length || (symbol.dashed && explained && !symbol.fill)) return;
        const [subject] = layer.title.split(": ");
        const plainAlone = !symbol.ranged && (layer.symbols.length === 1 || subject.startsWith(symbol.label.split(" ")[0]));
        const what = plainAlone ? symbol.label : `${subject}, ${symbol.label.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase())}`;
        const words = layer.names && layer.names[row] ? `${layer.names[row]}: ${what}` : what;
        const [found, known] = [{ words, ...measure(layer, row, at) }, zones.get(words)];
        if (!known || (found.inside - known.inside || known.km - found.km) > 0) zones.set(words, found);
      });
    }
    const sorted = [...zones.values()].sort((a, b) => a.km - b.km);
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

  function openPopup(at, box) {
    const corner = map.getContainer().querySelector(".leaflet-top.leaflet-left");
    const top = Math.min(corner.offsetHeight, map.getSize().y / 3);
    const maxWidth = Math.min(320, map.getSize().x - 110);
    map.openPopup(box, at, { maxWidth, maxHeight: map.getSize().y / 2, autoPanPaddingTopLeft: narrow ? [8, top + 8] : [corner.offsetWidth + 8, 8], autoPanPaddingBottomRight: [56, 8] });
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
    if (hit) addFeature(box, hit.layer, hit.row);
    if (hit && hit.layer.dimension < 2) openPopup(event.latlng, box);
    else if (geo.onGlobe(event.latlng) && event.originalEvent.target.tagName !== "IMG") openPopup(event.latlng, addPlace(box, event.latlng));
  });

  // Decimal degrees, or degrees, minutes and seconds; latitude first unless letters say otherwise.
  function parsePosition(typed) {
    let text = typed.toUpperCase().replace(/[−–]/g, "-").replace(/^[(\[]|[)\]]$/g, "").trim();
    if (!/\d/.test(text) || /[^\dNSEW\s.,;:/°º'"′″’”+-]/.test(text)) return null;
    if (!text.includes(".") && (text.match(/\d,\d/g) || []).length > 1) text = text.replace(/(\d),(\d)/g, "$1.$2");
    const words = text.match(/[NSEW]|[+-]?\d+(?:\.\d+)?|[,;/]/g);
    const letters = words.filter((word) => /[NSEW]/.test(word));
    const ends = (word, i) => (letters.length && !/[NSEW]/.test(words[0]) ? /[NSEW]/.test(words[i - 1] ?? "") : i && /[NSEW,;/]/.test(word));
    let split = words.findIndex(ends);
    if (split < 0) split = letters.length ? -1 : words.length / 2;
    if (!Number.isInteger(split) || split < 1) return null;
    const [first, second] = [words.slice(0, split), words.slice(split)].map((half) => {
      const [numbers, sides] = [half.filter((word) => /\d/.test(word)), half.filter((word) => /[NSEW]/.test(word))];
      const [degrees, ...parts] = numbers.map(Number);
      const negative = /^-/.test(numbers[0]);
      const sound = numbers.length && parts.length < 3 && sides.length < 2 && !(negative && /[NE]/.test(sides[0] ?? "")) &&
        parts.every((part) => part >= 0 && part < 60) && numbers.slice(0, -1).every((number) => !number.includes("."));
      const size = Math.abs(degrees) + (parts[0] ?? 0) / 60 + (parts[1] ?? 0) / 3600;
      const side = sides[0] ?? "";
      return { value: sound ? (negative || /[SW]/.test(side) ? -size : size) : NaN, side };
    });
    const [lat, lon] = /[EW]/.test(first.side) || /[NS]/.test(second.side) ? [second, first] : [first, second];
    const sound = Math.abs(lat.value) <= 90 && Math.abs(lon.value) <= 360 && !/[EW]/.test(lat.side) && !/[NS]/.test(lon.side);
    return sound ? geo.place(lat.value, lon.value) : null;
  }

  const LETTERS = { ß: "ss", ø: "o", ł: "l", đ: "d", ı: "i", æ: "a", ae: "a", oe: "o", ue: "u", saint: "st" };
  const plain = (text) =>
    text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "").replace(/[ßøłđıæ]|[aou]e|saint/g, (found) => LETTERS[found]).replace(/[^\p{L}\p{N}]/gu, "");

  // Whole names first; among equals, those on the screen, and then the largest.
  function matches(typed) {
    const wanted = plain(typed);
    const own = data.layers.filter((layer) => !layer.dimension).flatMap((layer) => (layer.places ??= layer.anchors.map(({ text, at }) => ({ name: text, at }))));
    const view = map.getPixelBounds();
    return [...own, ...towns]
      .filter((place) => wanted && (place.plain ??= [place.name, ...(place.also?.split("|") ?? [])].map(plain)).some((name, i) => (i ? name.startsWith(wanted) : name.includes(wanted))))
      .map((place) => {
        const whole = place.plain.includes(wanted);
        const begun = place.plain.some((name) => name.startsWith(wanted));
        return { place, whole, rank: 8 * !whole + 4 * !begun + 2 * !view.contains(map.project(place.at)) + (whole && place.plain[0] !== wanted) };
      })
      .sort((a, b) => a.rank - b.rank)
      .slice(0, 6);
  }

  const pin = L.circleMarker([0, 0], { radius: 7, color: "#1c2430", weight: 2, fillColor: "#f0e442", fillOpacity: 1, interactive: false });
  async function show(at, name) {
    await Promise.all(data.rasters.map((item) => item.ready));
    const box = element("div", "zc-tip");
    if (name) element("strong", "", box, name);
    if (!map.getPixelBounds().contains(map.project(at))) map.setView(at, map.getZoom(), { animate: false });
    pin.setLatLng(at).addTo(map).bringToFront();
    openPopup(at, addPlace(box, at));
  }

  function addSearch(parent) {
    const form = element("form", "zc-find", parent);
    const input = Object.assign(element("input", "", form), { type: "search", placeholder: "Town, or latitude and longitude", autocomplete: "off" });
    input.setAttribute("aria-label", "Find a town or a position");
    const offers = element("div", "zc-offers", form);
    const choose = (at, name) => (offers.replaceChildren(), input.blur(), show(at, name));
    input.addEventListener("input", () => {
      offers.replaceChildren();
      for (const { place } of input.value.length > 1 && !parsePosition(input.value) ? matches(input.value) : []) {
        const button = Object.assign(element("button", "", offers, place.name + " "), { type: "button" });
        element("span", "zc-dim", button, positionWords(place.at).replace(/(\.\d)\d+/g, "$1"));
        button.addEventListener("click", (event) => (event.stopPropagation(), choose(place.at, place.name)));
      }
    });
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      const [at, [best]] = [parsePosition(input.value), matches(input.value)];
      if (at) return choose(at);
      if (best && best.whole) return choose(best.place.at, best.place.name);
      map.closePopup();
      pin.remove();
      // Part of a name may be another town altogether, so the reader picks from the offers.
      if (best && offers.querySelector("button")) return offers.querySelector("button").focus();
      offers.replaceChildren();
      element("div", "zc-note", offers, "Not found on this map. Type a latitude and a longitude, such as 50.2, 6.83 or 50°12′N 6°50′E.");
    });
  }

  return { addSearch, parsePosition, show, onPlace: (add) => additions.push(add) };
}
