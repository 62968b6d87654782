// The find box: a town, a marker's name or a position.
function zcFind({ map, data, element }, towns, answers, positions) {
  const MOST_OFFERS = 6;
  const LETTERS = { ß: "ss", ø: "o", ł: "l", đ: "d", ı: "i", æ: "a", ae: "a", oe: "o", ue: "u", saint: "st" };
  const plain = (text) =>
    text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "").replace(/[ßøłđıæ]|[aou]e|saint/g, (found) => LETTERS[found]).replace(/[^\p{L}\p{N}]/gu, "");

  const SHORT = { uk: "gb", england: "gb", scotland: "gb", wales: "gb", holland: "nl", uae: "ae" };
  let markers;

  // The places of a name, best first: whole names, near the zones, under their own name, and large.
  function named(name, country = "") {
    const [wanted, land] = [plain(name), SHORT[country.trim().toLowerCase()] ?? plain(country)];
    markers ??= data.layers.filter((layer) => !layer.dimension).flatMap((layer) => layer.anchors.map(({ text, at, row }) => ({ name: text, at, near: true, hit: { layer, row } })));
    const countries = new Set(data.towns.countries.filter(([words, ...codes]) => codes.map(plain).includes(land) || (land.length > 2 && plain(words).replace(/^the/, "").startsWith(land))));
    return [...markers, ...towns]
      .filter((place) => wanted && (!land || countries.has(place.country)))
      .filter((place) => (place.plain ??= [place.name, ...(place.also?.split("|") ?? [])].map(plain)).some((each, i) => (i ? each.startsWith(wanted) : each.includes(wanted))))
      .map((place) => {
        const [whole, own] = [place.plain.includes(wanted), place.plain[0].startsWith(wanted)];
        const begun = place.plain.some((each) => each.startsWith(wanted));
        return { place, whole, own: whole ? place.plain[0] === wanted : own, begun };
      })
      .sort((a, b) => b.whole - a.whole || b.begun - a.begun || b.place.near - a.place.near || !!b.place.hit - !!a.place.hit || weight(b) - weight(a));
  }

  // Some language's name for another town counts only if that town is far larger.
  const weight = ({ place, own }) => (place.people ?? 0) * (own ? 20 : 1);

  // "Porto", "Porto, Portugal" or "Porto Portugal".
  function matches(typed) {
    const splits = [...typed.matchAll(/[\s,]+/g)].reverse().slice(0, 4).map(({ index }) => [typed.slice(0, index), typed.slice(index + 1)]);
    const found = named(typed);
    if (found[0]?.whole) return found;
    for (const [name, country] of splits) {
      const there = named(name, country);
      if (there[0]?.whole) return there;
    }
    return found.length || !typed.includes(",") ? found : named(typed.split(",")[0]).map((match) => ({ ...match, whole: false }));
  }

  const fullName = (place) => (place.country ? `${place.name}, ${place.country[0]}` : place.name);

  function addSearch(parent) {
    const form = element("form", "zc-find", parent);
    const input = Object.assign(element("input", "", form), { type: "search", placeholder: "Town, or latitude and longitude", autocomplete: "off" });
    input.setAttribute("aria-label", "Find a town or a position");
    const offers = element("div", "zc-offers", form);

    function offer(places, question, className = "zc-dim") {
      offers.replaceChildren();
      if (question) element("div", className, offers, question);
      for (const place of places.slice(0, MOST_OFFERS)) {
        const button = Object.assign(element("button", "", offers, fullName(place) + " "), { type: "button" });
        element("span", "zc-dim", button, answers.positionWords(place.at).replace(/(\.\d)\d+/g, "$1"));
        button.addEventListener("click", (event) => (event.stopPropagation(), choose(place)));
      }
    }

    function choose(place, others = []) {
      offer(others.slice(0, 2), others.length ? "Or did you mean:" : "");
      input.blur();
      answers.show(place.at, fullName(place), place.hit);
    }

    function ask(places, question) {
      answers.clear();
      offer(places, question, "zc-note");
      offers.querySelector("button")?.focus();
    }

    input.addEventListener("input", () => offer(input.value.length > 1 && !positions(input.value).length ? matches(input.value).map(({ place }) => place) : []));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      const [position, ...others] = positions(input.value).map((at) => ({ name: "", at }));
      if (position) return choose(position, others);
      const [best, ...rest] = matches(input.value);
      if (!best) return ask([], "Not found on this map. Type a latitude and a longitude, such as 50.2, 6.83 or 50°12′N 6°50′E.");
      // Part of a name may be another town altogether, so the reader picks.
      if (!best.whole) return ask([best, ...rest].map(({ place }) => place), "Which of these?");
      const answer = answers.zonesHolding(best.place.at);
      const namesakes = rest.filter((match) => match.whole && (match.own || !best.own)).slice(0, 20).map(({ place }) => place);
      const differing = namesakes.filter((place) => answers.zonesHolding(place.at) !== answer);
      if (!best.place.hit && differing.some((place) => place.near)) return ask([best.place, ...differing], "Which one? Their answers differ.");
      choose(best.place, differing);
    });
  }

  return { addSearch };
}
