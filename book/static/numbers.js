// Reads a number as people type it. Returns {value} or {problem}; the text is never evaluated.
function demolibReadNumber(typed, unit = "") {
  const unreadable = { problem: "Type a number, such as 0.053, 1,234.5, 5e-3 or 2.1%." };
  let text = typed.trim().replace(/[−–]/g, "-").replace(/^([+-]?)[$£€]/, "$1");

  let scale = 1;
  const suffix = text.match(/\s*([%‰])$/);
  if (suffix) {
    const asked = /percent|%/i.test(unit) ? 100 : /per (thousand|1,?000)(?![,\d])/i.test(unit) ? 1000 : 1;
    scale = asked / (suffix[1] === "%" ? 100 : 1000);
    text = text.slice(0, suffix.index);
  }

  const fraction = text.match(/^([+-]?\d+)\s*\/\s*(\d*[1-9]\d*)$/);
  if (fraction) return { value: (scale * fraction[1]) / fraction[2] };

  const shape = text.match(/^([+-]?)\s*([\d.,'’\s]*\d[.,]?)(?:\s*(?:e|[x×*]\s*10\s*(?:\^|\*\*))\s*([+-]?\d+))?$/i);
  if (!shape) return unreadable;
  const [, sign, digits, exponent = "0"] = shape;

  if (/^[1-9]\d{0,2},\d{3}$/.test(digits)) {
    const [whole, decimal] = [digits.replace(",", ""), digits.replace(",", ".")];
    return { problem: `Do you mean ${whole} or ${decimal}? Type it one of those ways.` };
  }
  let plain;
  if (/^\d*[.,]?\d*$/.test(digits)) {
    plain = digits.replace(",", ".");
  } else {
    // Groups of three with one separator, then perhaps a different decimal mark.
    const grouped = digits.match(/^([1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?$/);
    if (!grouped) return unreadable;
    plain = `${grouped[1].replace(/\D/g, "")}.${grouped[3] ?? ""}`;
  }
  const value = scale * Number(`${sign}${plain}e${exponent}`);
  return Number.isFinite(value) ? { value } : unreadable;
}
