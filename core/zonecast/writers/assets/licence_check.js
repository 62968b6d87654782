// An applicant's own check: may a transmitter of this e.i.r.p. stand here? licensing/area.py packs the cells.
function mapTool(map, { element, panel, parsePosition, onPlace, show }, data) {
  const [rows, columns] = data.shape;
  const bytes = Uint8Array.from(atob(data.cells), (letter) => letter.charCodeAt(0));
  let cells = null; // the levels, and then the stations' numbers
  const unpacked = new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")))
    .arrayBuffer()
    .then((buffer) => (cells = new Int16Array(buffer)));

  function cellAt(row, column) {
    const index = row * columns + column;
    if (!cells || row < 0 || row >= rows || column < 0 || column >= columns || cells[index] === data.outside) return null;
    return { level: cells[index] / data.steps, station: data.names[cells[rows * columns + index] - 1] };
  }

  function limitAt({ lat, lng }) {
    const row = Math.floor((data.corner[0] - lat) / data.step[0]);
    const column = Math.floor(((((lng - data.corner[1]) % 360) + 360) % 360) / data.step[1]);
    const cell = cellAt(row, column);
    const around = [-1, 0, 1].flatMap((down) => [-1, 0, 1].map((across) => cellAt(row + down, column + across)));
    return cell && { ...cell, nearby: Math.min(...around.filter(Boolean).map((each) => each.level)) };
  }

  const form = element("form", "zc-find zc-licence", panel("May a transmitter stand here?"));
  element("div", "zc-note", form, "This is a guide, and not a licence.");
  function field(parent, name, label, placeholder) {
    const holder = element("label", "zc-dim", parent, label);
    return Object.assign(element("input", "", holder), { name, placeholder, autocomplete: "off" });
  }
  const position = field(form, "position", "Position", "Latitude, longitude");
  const pair = element("div", "zc-entry", form);
  const eirp = field(pair, "eirp", "E.i.r.p. (dBW)", "to the station");
  const width = Object.assign(field(pair, "width", "Bandwidth (MHz)", ""), { value: "1" });
  element("button", "", pair, "Check").style.cssText = "align-self: end; margin-bottom: 8px; font-weight: 600; flex: none";
  const answer = element("div", "zc-answer", form);
  answer.setAttribute("role", "status");
  element("div", "zc-dim", form, data.assumed).style.fontSize = "11px";

  const number = ({ value }) => (value.trim() ? Number(value.replace("−", "-").replace(",", ".")) : NaN);
  const words = (level) => `${level.toFixed(1).replace("-", "−")} dBW/MHz`;
  // A carrier narrower than 1 MHz is taken at its own density, which errs toward protection.
  const density = () => number(eirp) - 10 * Math.log10(number(width));

  function addAnswer(box, at) {
    const [limit, asked] = [limitAt(at), density()];
    if (!limit) return element("div", "zc-verdict", box, "No answer: this is outside the mapped area.");
    if (Number.isFinite(asked)) {
      // A cell holds the level at its centre, and terrain can change it greatly on the way to the next.
      const verdict = asked <= limit.nearby ? "Yes" : asked <= limit.level ? "Uncertain" : asked > data.most && !limit.station ? "No answer" : "No";
      element("div", "zc-verdict", box, `${verdict}: you ask for ${words(asked)}.`);
    }
    element("div", "", box, limit.station ? `${limit.station} allows ${words(limit.level)} here.` : `No station sets a limit below ${words(data.most)} here.`);
    if (asked <= limit.level && asked > limit.nearby) element("div", "zc-note", box, `It needs a study: the next cell allows only ${words(limit.nearby)}.`);
  }

  onPlace((box, at) => {
    if (!limitAt(at) || !Number.isFinite(density())) return;
    addAnswer(box, at);
    element("div", "zc-dim", box, "This is a guide, and not a licence.");
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    await unpacked;
    answer.replaceChildren();
    const at = parsePosition(position.value);
    if (!at) return element("div", "zc-note", answer, "Type a position, such as 36.60, −84.21.");
    if (!Number.isFinite(density())) return element("div", "zc-note", answer, "Type the e.i.r.p. and a bandwidth above 0, as numbers.");
    addAnswer(answer, at);
    answer.scrollIntoView({ block: "nearest" });
    show(at);
  });
}
