// The browser's side of TimeChart.razor.
const charts = new Map();

// ApexCharts writes names into its legend and tooltips as HTML.
function escapeHtml(text) {
  return text.replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);
}

function formatNumber(value) {
  return value?.toLocaleString("en", Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 }) ?? "no value";
}

export function draw(id, element, { unit, times, lines, band }) {
  remove(id);
  if (!element) {
    return;
  }

  const layers = [
    ...lines.map((line) => ({ ...line, type: "line", opacity: 1 })),
    ...(band ? [{ ...band, type: "rangeArea", opacity: 0.16, width: 0, values: band.lows.map((low, i) => [low, band.highs[i]]) }] : []),
  ];
  const chart = new ApexCharts(element, {
    chart: {
      type: band ? "rangeArea" : "line",
      height: 360,
      fontFamily: "inherit",
      animations: { enabled: false },
      toolbar: { show: false },
      zoom: { enabled: false },
    },
    series: layers.map(({ name, type, values }) => ({ name: escapeHtml(name), type, data: values.map((y, i) => ({ x: times[i], y })) })),
    colors: layers.map((layer) => layer.colour),
    fill: { opacity: layers.map((layer) => layer.opacity) },
    stroke: { curve: "straight", width: layers.map((layer) => layer.width) },
    dataLabels: { enabled: false },
    grid: { borderColor: "#e3e8ec" },
    legend: { position: "top", horizontalAlign: "left", showForSingleSeries: true },
    xaxis: { type: "datetime", labels: { datetimeUTC: true, datetimeFormatter: { day: "ddd d" } }, tooltip: { enabled: false } },
    yaxis: { title: { text: unit, style: { fontWeight: 400 } }, labels: { formatter: formatNumber } },
    tooltip: { shared: true, x: { format: "ddd d MMM, HH:mm" } },
  });
  charts.set(id, chart);
  chart.render();
}

export function remove(id) {
  charts.get(id)?.destroy();
  charts.delete(id);
}
