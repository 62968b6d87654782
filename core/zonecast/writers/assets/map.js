// Draws what webdata.py encodes. Users' text only ever goes in through textContent.
const zcTools = {}; // the mapTool function of each study's own script, by the script's name

function drawZonecast(map, data) {
  const CLOSE_ZOOM = 5; // from here in, Equal Earth would only skew what is far from its middle
  function element(tag, className, parent, text) {
    const node = L.DomUtil.create(tag, className, parent);
    if (text !== undefined) node.textContent = text;
    return node;
  }

  function pane(name, zIndex) {
    Object.assign(map.createPane(name).style, { zIndex, pointerEvents: "none" });
    return name;
  }

  const asHtml = (text) => element("span", "", null, text).innerHTML;
  const geo = zcProjection(data.view);
  const page = { map, data, geo, element, pane, off: new Set(), narrow: window.innerWidth < 700 };
  // Not setMaxZoom, which starts an animation that would undo the fit below.
  Object.assign(map.options, { crs: geo.crs, minZoom: 0, maxZoom: 18 });
  map.fitBounds(geo.bounds(data.frame), { animate: false, reset: true });
  map.attributionControl.setPrefix("Leaflet").addAttribution([data.credit, ...data.credits].map(asHtml).join(" · "));
  map.getContainer().classList.toggle("zc-long-credit", data.credits.length > 0);

  const { base, isOn, thin } = zcLayers(page);
  page.isOn = isOn;
  const labels = zcLabels(page, base.addTo(map));
  const answers = zcAnswers(page);
  const { positions, parsePosition } = zcPositions(page);
  const { addSearch } = zcFind(page, labels.towns, answers, positions);

  // Pictures are warped to one projection, so a map that has any must keep it.
  const mayTurn = data.view.name === "wide" && !data.rasters.length && !data.relief.length;
  const switcher = L.control.layers({ "Coasts, borders and towns": base }, {}, { position: "topright" }).addTo(map);
  for (const [name, url, attribution, maxNativeZoom] of mayTurn || data.view.name === "mercator" ? data.online : []) {
    switcher.addBaseLayer(L.tileLayer(url, { attribution, maxNativeZoom }), name);
  }
  for (const item of [...data.rasters, ...data.layers]) {
    if (item.visible) item.drawn.addTo(map);
    switcher.addOverlay(item.drawn, asHtml(item.title));
  }
  L.control.zoom({ position: "topright" }).addTo(map);
  addHomeButton();
  const scale = L.control.scale({ position: "bottomright", imperial: false, maxWidth: 120 }).addTo(map);

  function goHome() {
    answers.clear();
    if (map.hasLayer(base)) map.options.crs = geo.crs;
    map.fitBounds(geo.bounds(data.frame), { animate: false, reset: true, ...panels.padding() });
  }

  function addHomeButton() {
    const bar = element("div", "leaflet-bar zc-home");
    const link = Object.assign(element("a", "", bar), { href: "#", title: "Return to the opening view", role: "button" });
    link.innerHTML = '<svg viewBox="0 0 16 16" width="16" height="16"><path d="M8 1 0 8h2v7h4.5v-5h3v5H14V8h2z" fill="currentColor"/></svg>';
    L.DomEvent.disableClickPropagation(bar).on(link, "click", (event) => (event.preventDefault(), goHome()));
    Object.assign(L.control({ position: "topright" }), { onAdd: () => bar }).addTo(map);
  }

  // Rasters that lie on one another are shown one at a time, or their colours would mix.
  function hideRivals({ layer }) {
    const rivals = data.rasters.find((item) => item.drawn === layer)?.rivals ?? [];
    // Later, because the list of layers is still acting on the click.
    setTimeout(() => map.hasLayer(layer) && rivals.forEach((number) => map.removeLayer(data.rasters[number].drawn)));
  }

  function refresh() {
    const flat = !map.hasLayer(base) || (map.getZoom() >= CLOSE_ZOOM && Math.abs(map.getCenter().lat) < 84);
    const crs = mayTurn && flat ? L.CRS.EPSG3857 : geo.crs;
    if (crs !== map.options.crs) {
      const centre = map.getCenter();
      map.options.crs = crs;
      return map.setView(centre, map.getZoom(), { reset: true });
    }
    // A map of a hemisphere has no one scale.
    scale.getContainer().hidden = crs !== L.CRS.EPSG3857 && !geo.polar;
    thin();
    labels.place();
  }

  function restack() {
    data.layers.forEach((layer) => map.hasLayer(layer.drawn) && layer.drawn.bringToFront());
    panels.drawLegend();
    refresh();
  }

  function switched() {
    data.layers.forEach((layer) => layer.switchRows());
    const shown = (item) => map.hasLayer(item.drawn);
    const gone = data.rasters.filter((item) => page.off.has(item.owner) && shown(item));
    gone.forEach((item) => map.removeLayer(Object.assign(item, { wanted: true }).drawn));
    // What was switched off comes back, and a rival takes the place of what has just gone.
    data.rasters.forEach((item, number) => {
      const due = item.wanted || gone.some((other) => other.rivals.includes(number));
      if (!due || page.off.has(item.owner) || item.rivals.some((other) => shown(data.rasters[other]))) return;
      map.addLayer(Object.assign(item, { wanted: false }).drawn);
    });
    restack();
  }

  const panels = zcPanels(page, { addSearch, answers, relabel: labels.place, switched });
  for (const tool of data.tools) {
    const helpers = {
      name: tool.name, // of the run
      element, // (tag, className, parent, text) makes a node, and keeps text as text
      parsePosition, // (typed) gives a LatLng, or null
      geo, // the projection: geo.place(lat, lon) gives the LatLng at which to draw a position
      panel: panels.addSection, // (heading) gives a folding box below the find box
      onPlace: answers.onPlace, // ((box, at) => …) adds to the answer for each place that is tapped or found
      show: answers.show, // (at, name) pins a place and opens its answer
    };
    zcTools[tool.script](map, helpers, tool.data);
  }
  goHome();
  map.on("moveend baselayerchange", refresh);
  map.on("overlayadd overlayremove", restack).on("overlayadd", hideRivals);
  refresh();
  if (document.fonts.size) document.fonts.ready.then(refresh);
  return { map, view: data.view, layers: data.layers, rasters: data.rasters, parsePosition };
}
