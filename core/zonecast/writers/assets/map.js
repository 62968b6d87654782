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
  const { addSearch, parsePosition, onPlace, show } = zcFind(page, labels.towns);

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
  const scale = L.control.scale({ position: "bottomright", imperial: false, maxWidth: 120 }).addTo(map);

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
    for (const item of data.rasters) {
      const off = page.off.has(item.owner);
      if (off && !item.off) item.wanted = map.hasLayer(item.drawn);
      if (off !== !!item.off && item.wanted) map[off ? "removeLayer" : "addLayer"](item.drawn);
      item.off = off;
    }
    restack();
  }

  const panels = zcPanels(page, { addSearch, relabel: labels.place, switched });
  for (const tool of data.tools) {
    const helpers = {
      name: tool.name, // of the run
      element, // (tag, className, parent, text) makes a node, and keeps text as text
      parsePosition, // (typed) gives a LatLng, or null
      geo, // the projection: geo.place(lat, lon) gives the LatLng at which to draw a position
      panel: panels.addSection, // (heading) gives a folding box below the find box
      onPlace, // ((box, at) => …) adds to the answer for each place that is tapped or found
      show, // (at, name) pins a place and opens its answer
    };
    zcTools[tool.script](map, helpers, tool.data);
  }
  map.fitBounds(geo.bounds(data.frame), { animate: false, ...panels.padding });
  map.on("moveend baselayerchange", refresh);
  map.on("overlayadd overlayremove", restack);
  refresh();
  if (document.fonts.size) document.fonts.ready.then(refresh);
  return { map, view: data.view, layers: data.layers, rasters: data.rasters, parsePosition };
}
