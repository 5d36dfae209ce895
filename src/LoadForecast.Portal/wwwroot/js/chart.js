// The browser's side of TimeChart.razor.
const charts = new Map();

// ApexCharts writes names into its legend and tooltips as HTML.
function escapeHtml(text) {
  return text.replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);
}

function formatNumber(value) {
  return value?.toLocaleString("en", Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 }) ?? "no value";
}

// ApexCharts' own tooltip shows only one series once there is a band.
function tooltip(time, layers, index) {
  const clock = { weekday: "short", day: "numeric", month: "short", hour: "2-digit", minute: "2-digit", timeZone: "UTC" };
  const rows = layers.map(({ name, colour, values }) => {
    const value = [values[index]].flat().map(formatNumber).join(" to ");
    return `<p><span style="color: ${colour}">●</span> ${escapeHtml(name)} <strong>${value}</strong></p>`;
  });
  return `<div class="chart-tip"><p>${new Date(time).toLocaleString("en-GB", clock)}</p>${rows.join("")}</div>`;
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

  // A destroyed chart may still redraw once after a resize, so each gets an element that goes with it.
  const chart = new ApexCharts(element.appendChild(document.createElement("div")), {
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
    tooltip: { shared: true, custom: ({ dataPointIndex }) => tooltip(times[dataPointIndex], layers, dataPointIndex) },
  });
  charts.set(id, chart);
  chart.render();
}

export function remove(id) {
  charts.get(id)?.destroy();
  charts.get(id)?.el.remove();
  charts.delete(id);
}
