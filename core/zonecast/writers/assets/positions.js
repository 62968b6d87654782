// Reads a position that the reader types.
function zcPositions({ data, geo }) {
  // As filings and charts write them: 51N5350 008W2812, and 515350N 0082812W.
  const unpacked = (text) =>
    text
      .replace(/\b(\d{2,3})([NSEW])(\d\d)(\d\d)\b(?=[\s,;/]+\d{2,3}[NSEW]\d|$)/g, "$1 $3 $4$2")
      .replace(/(?<![\d.,])(\d{2,3}?)(\d\d)(\d\d)?(?!\d)/g, (all, ...parts) => (/[NSEW]/.test(text) ? parts.slice(0, 3).join(" ").trim() : all));

  // Decimal degrees, or degrees, minutes and seconds; latitude first unless letters say otherwise.
  function parse(typed) {
    let text = typed.toUpperCase().replace(/[−–]/g, "-").replace(/^[(\[]|[)\]]$/g, "").trim();
    if (!/\d/.test(text) || /[^\dNSEW\s.,;:/°º'"′″’”+-]/.test(text)) return null;
    if (!text.includes(".") && (text.match(/\d,\d/g) || []).length > 1) text = text.replace(/(\d),(\d)/g, "$1.$2");
    const words = unpacked(text).match(/[NSEW]|[+-]?\d+(?:\.\d+)?|[,;/]/g);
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

  // O is west in the Romance languages and east in German, so it gives two places: the nearer first.
  function positions(typed) {
    const texts = /O/i.test(typed) ? ["W", "E"].map((side) => typed.replace(/O/gi, side)) : [typed];
    const middle = geo.bounds(data.frame).getCenter();
    return texts.map(parse).filter(Boolean).sort((a, b) => a.distanceTo(middle) - b.distanceTo(middle));
  }

  return { positions, parsePosition: (typed) => positions(typed)[0] ?? null };
}
