// The heading, the legend and the switches of the stations.
function zcPanels({ map, data, element, off, narrow }, { addSearch, answers, relabel, switched }) {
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

  function addList(parent, texts) {
    const list = element("ul", "", parent);
    texts.forEach((text) => element("li", "", list, text));
    return list;
  }

  // Worst first. Each opens at a tap, and is filled only then, since there may be thousands.
  function drawRuns(parent) {
    for (const run of data.runs) {
      const details = folded(parent, run.heading, false);
      details.className = "zc-run zc-" + run.verdict.state;
      element("span", "", details.firstChild, run.verdict.words);
      const fill = () => (addList(details, run.verdict.limits), answers.addFindings(details, run));
      details.addEventListener("toggle", fill, { once: true });
    }
  }

  let findings = null; // a study's own tool goes above them, to be seen with no scrolling
  function drawTitle() {
    const box = panel("topleft", "zc-title");
    element("h1", "", box, data.title);
    data.notes.forEach((note) => element("div", "zc-note", box, note));
    if (data.verdict) answers.addVerdict(box, narrow ? { ...data.verdict, limits: [] } : data.verdict);
    // A phone has room to say only that there are limits.
    if (narrow && data.verdict?.limits.length) addList(folded(box, `Limits of this answer (${data.verdict.limits.length})`, false), data.verdict.limits).parentNode.classList.add("zc-note");
    addSearch(box);
    const rest = data.otherNotices && `The report has ${data.otherNotices}${data.warnings.length ? " besides" : ""}.`;
    if (data.warnings.length) addList(folded(box, `Risks (${data.warnings.length})`, false), [...data.warnings, rest].filter(Boolean));
    if (data.runs.length > 1) drawRuns((findings = folded(box, `Findings (${data.runs.length})`, !narrow)));
    else if (data.runs[0]?.findings.length) answers.addFindings((findings = folded(box, "Findings", !narrow)), data.runs[0]);
    if (rest && !data.warnings.length && !narrow) element("div", "zc-dim zc-rest", box, rest);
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
  fit();
  const padding = () => narrow
    ? { paddingTopLeft: [12, title.offsetHeight + 20], paddingBottomRight: [12, key.offsetHeight + fit() + 20] }
    : { paddingTopLeft: [Math.max(title.offsetWidth, key.offsetWidth) + 30, 30], paddingBottomRight: [60, 30 + map.attributionControl.getContainer().offsetHeight] };
  const addSection = (heading) => element("div", "", title.insertBefore(folded(title, heading, !narrow), findings));
  return { drawLegend, addSection, padding };
}
