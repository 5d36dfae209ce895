// How charts write names and numbers.

// ApexCharts writes legends and tooltips as HTML. Its axes are SVG text, which needs no escaping.
export function escapeHtml(text) {
  return text.replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);
}

// Making a format takes far longer than using one, and ApexCharts formats every point.
const wholeNumbers = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const fourDigits = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });

export function formatNumber(value) {
  if (typeof value !== "number") {
    return String(value ?? "no value");
  }

  // Axis ticks that should be zero arrive with rounding errors.
  return (Math.abs(value) >= 1000 ? wholeNumbers : fourDigits).format(Math.abs(value) < 1e-12 ? 0 : value);
}

// Each row has a name and a value, or a pair of values for a range, and perhaps a colour and a unit.
export function tooltip(heading, rows, format = formatNumber) {
  const lines = rows.map(({ name, colour, value, unit }) => {
    const swatch = colour ? `<span class="swatch" style="background: ${escapeHtml(colour)}"></span>` : "";
    return `<p>${swatch}${escapeHtml(name)} <strong>${[value].flat().map(format).join(" to ")}</strong> ${escapeHtml(unit ?? "")}</p>`;
  });
  return `<div class="chart-tip"><p>${escapeHtml(heading)}</p>${lines.join("")}</div>`;
}
