// The heading, the legend and the switches of the stations.
function zcPanels({ map, data, element, off, narrow }, { addSearch, relabel, switched }) {
  function panel(position, className) {
    const control = L.control({ position });
    const node = element("div", "zc-panel " + className);
    L.DomEvent.disableClickPropagation(node).disableScrollPropagation(node);
    control.onAdd = () => node;
    control.addTo(map);
    return node;
  }

  function folded(parent, summary, open) {
    const details = element("details", "", parent);
    details.open = open;
    details.addEventListener("toggle", relabel);
    element("summary", "", details, summary);
    return details;
  }

  function drawTitle() {
    const box = panel("topleft", "zc-title");
    element("h1", "", box, data.title);
    data.notes.forEach((note) => element("div", "zc-note", box, note));
    addSearch(box);
    if (data.findings.length) {
      const list = element("dl", "", folded(box, "Findings", !narrow));
      for (const [what, answer] of data.findings) {
        element("dt", "", list, what);
        element("dd", "", list, answer);
      }
    }
    if (data.warnings.length) {
      const list = element("ul", "", folded(box, `Assumptions (${data.warnings.length})`, false));
      data.warnings.slice(0, 40).forEach((text) => element("li", "", list, text));
      if (data.warnings.length > 40) element("li", "", list, "The report lists the rest.");
    }
    return box;
  }

  function drawStations(parent) {
    const namesIn = (layers) => layers.filter((layer) => layer.ofRuns).flatMap((layer) => layer.names);
    const names = [...new Set([...namesIn(data.layers), ...data.rasters.map((item) => item.owner).filter(Boolean)])];
    if (names.length < 2) return;
    names.sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
    const stations = new Set(namesIn(data.layers.filter((layer) => layer.ofStations)));
    const heading = names.every((name) => stations.has(name)) ? "Stations" : "Studies";
    const details = folded(parent, `${heading} (${names.length})`, !narrow && names.length <= 6);
    const list = element("div", "zc-stations", details);
    const boxes = [];
    const keep = (wanted) => {
      names.forEach((name, i) => ((boxes[i].checked = wanted(name)) ? off.delete(name) : off.add(name)));
      switched();
    };
    const button = (within, text, wanted) => element("button", "", within, text).addEventListener("click", () => keep(wanted));
    for (const name of names) {
      const line = element("div", "zc-entry", list);
      const label = element("label", "", line);
      const box = Object.assign(element("input", "", label), { type: "checkbox", checked: true });
      box.addEventListener("change", () => keep((other) => (other === name ? box.checked : !off.has(other))));
      boxes.push(box);
      element("span", "", label, name);
      if (names.length > 2) button(line, "only", (other) => other === name);
    }
    if (names.length > 2) button(details, "Show all", () => true);
  }

  const items = [...data.rasters, ...data.layers];
  function drawLegend() {
    legend.replaceChildren();
    for (const { heading, entries } of data.legend) {
      const shown = entries.filter((entry) => entry.items.some((number) => map.hasLayer(items[number].drawn)));
      if (!shown.length) continue;
      const block = element("div", "zc-block", legend);
      if (heading) element("div", "zc-heading", block, heading);
      for (const entry of shown) {
        const line = element("div", "zc-entry", block);
        const swatch = element("span", "zc-swatch zc-" + entry.shape, line);
        swatch.style.background = entry.color + Math.round(entry.opacity * 255).toString(16).padStart(2, "0");
        swatch.style.borderColor = entry.width ? entry.color : "transparent";
        swatch.style.borderStyle = entry.dashed ? "dashed" : "solid";
        element("span", "", line, entry.label);
      }
    }
  }

  // The lower panel takes the height that the upper one leaves, and both clear the credits.
  function fit() {
    const credits = map.attributionControl.getContainer();
    const beneath = narrow || credits.offsetWidth + key.offsetWidth + 20 > map.getSize().x ? credits.offsetHeight : 0;
    key.style.marginBottom = beneath + 8 + "px";
    key.style.maxHeight = Math.max(120, map.getSize().y - title.offsetHeight - beneath - 34) + "px";
    return beneath;
  }

  const title = drawTitle();
  const key = panel("bottomleft", "zc-legend");
  drawStations(key);
  const legend = element("div", "", folded(key, "Legend", true));
  drawLegend();
  if (narrow && key.offsetHeight > map.getSize().y * 0.25) legend.parentNode.open = false;
  new ResizeObserver(fit).observe(title);
  const beneath = fit();
  const padding = narrow
    ? { paddingTopLeft: [12, title.offsetHeight + 20], paddingBottomRight: [12, key.offsetHeight + beneath + 20] }
    : { paddingTopLeft: [Math.max(title.offsetWidth, key.offsetWidth) + 30, 30], paddingBottomRight: [60, 30 + map.attributionControl.getContainer().offsetHeight] };
  const addSection = (heading) => element("div", "", folded(title, heading, !narrow));
  return { drawLegend, addSection, padding };
}
