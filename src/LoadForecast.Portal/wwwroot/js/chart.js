// The browser's side of TimeChart.razor.
const charts = new Map();

// ApexCharts writes names into its legend and tooltips as HTML.
function escapeHtml(text) {
  return text.replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);
}

function formatNumber(value) {
  return value?.toLocaleString("en", value >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 }) ?? "no value";
}

export function draw(id, element, { unit, times, lines }) {
  remove(id);
  if (!element) {
    return;
  }

  const chart = new ApexCharts(element, {
    chart: {
      type: "line",
      height: 360,
      fontFamily: "inherit",
      animations: { enabled: false },
      toolbar: { show: false },
      zoom: { enabled: false },
    },
    series: lines.map((line) => ({ name: escapeHtml(line.name), data: line.values.map((value, i) => [times[i], value]) })),
    colors: lines.map((line) => line.colour),
    stroke: { curve: "straight", width: lines.map((line) => line.width) },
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
