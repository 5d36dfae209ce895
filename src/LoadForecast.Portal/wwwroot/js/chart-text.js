// How charts write names and numbers.

// ApexCharts writes legends and tooltips as HTML. Its axes are SVG text, which needs no escaping.
export function escapeHtml(text) {
  return text.replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);
}

export function formatNumber(value) {
  // Axis ticks that should be zero arrive with rounding errors.
  const number = Math.abs(value) < 1e-12 && value !== null ? 0 : value;
  return number?.toLocaleString("en", Math.abs(number) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 }) ?? "no value";
}

// Each row has a name and a value, or a pair of values for a range, and perhaps a colour and a unit.
export function tooltip(heading, rows, format = formatNumber) {
  const lines = rows.map(({ name, colour, value, unit }) => {
    const swatch = colour ? `<span class="swatch" style="background: ${escapeHtml(colour)}"></span>` : "";
    return `<p>${swatch}${escapeHtml(name)} <strong>${[value].flat().map(format).join(" to ")}</strong> ${escapeHtml(unit ?? "")}</p>`;
  });
  return `<div class="chart-tip"><p>${escapeHtml(heading)}</p>${lines.join("")}</div>`;
}
