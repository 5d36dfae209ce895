// The browser's side of the components in Charts/. Colours are CSS variables, so a change of theme needs no redrawing.
import { escapeHtml, formatNumber, tooltip } from "./chart-text.js";
import { heatMap } from "./heat-map.js";

const drawings = { time, xy, bars, heatMap };
const removers = new Map();

// ApexCharts measures each label as it draws, and each time the browser checks every :has() rule again.
// The costly ones are for parts of MudBlazor that the portal does not use.
const mudStyles = document.querySelector("link[href*=MudBlazor]")?.sheet;
for (let index = (mudStyles?.cssRules.length ?? 0) - 1; index >= 0; index--) {
  const { selectorText } = mudStyles.cssRules[index];
  if (selectorText?.includes(":has(") && /\.mud-(input|table|ripple-effect)/.test(selectorText)) {
    mudStyles.deleteRule(index);
  }
}

export function draw(id, element, kind, height, ...details) {
  remove(id);
  if (element) {
    // A destroyed chart may still redraw once after a resize, so each gets an element that goes with it.
    const host = element.appendChild(document.createElement("div"));
    const destroy = drawings[kind](host, height, ...details);
    removers.set(id, () => {
      destroy();
      host.remove();
    });
  }
}

export function remove(id) {
  removers.get(id)?.();
  removers.delete(id);
}

// ApexCharts takes the legend's room from the plot, so a legend that wraps adds its further rows to the height.
function legendOverflow(host, series) {
  const [letter, marker, row] = [7, 30, 20];
  let [rows, used] = [0, 0];
  for (const width of series.map(({ name }) => name.length * letter + marker)) {
    [rows, used] = used > 0 && used + width > host.clientWidth ? [rows + 1, width] : [rows, used + width];
  }

  return rows * row;
}

function apex(host, height, { chart, legend, ...options }) {
  const drawn = new ApexCharts(host, {
    chart: {
      height: height + legendOverflow(host, options.series),
      fontFamily: "inherit",
      foreColor: "var(--muted)",
      animations: { enabled: false },
      toolbar: { show: false },
      zoom: { enabled: false },
      ...chart,
    },
    dataLabels: { enabled: false },
    grid: { borderColor: "var(--line)" },
    legend: { position: "top", horizontalAlign: "left", showForSingleSeries: true, clusterGroupedSeries: false, markers: { shape: "circle", size: 5, strokeWidth: 0, offsetX: -3 }, ...legend },
    states: { hover: { filter: { type: "none" } }, active: { filter: { type: "none" } } },
    ...options,
  });
  drawn.render();
  return () => drawn.destroy();
}

const titled = (text) => ({ text: text ?? undefined, style: { fontWeight: 400, fontSize: "12px" } });
const valueAxis = (unit) => ({ title: titled(unit), labels: { formatter: formatNumber } });
const baseAxis = { axisBorder: { color: "var(--line)" }, axisTicks: { color: "var(--line)" }, tooltip: { enabled: false } };
const faint = (colour, percent) => `color-mix(in oklab, ${colour} ${percent}%, transparent)`;

function time(host, height, { unit, secondUnit, isDaily, times, lines, band, innerBand }, zoomer) {
  const bands = [band, innerBand].filter(Boolean);
  const layers = [
    ...lines.map((line) => ({ ...line, type: "line" })),
    ...bands.map(({ name, colour, lows, highs }, inner) => ({ name, colour: faint(colour, inner ? 45 : 22), type: "rangeArea", width: 0, values: lows.map((low, i) => [low, highs[i]]) })),
  ];
  const namesOn = (second) => layers.filter((layer) => Boolean(layer.onSecondAxis) === second).map((layer) => escapeHtml(layer.name));
  const clock = { weekday: "short", day: "numeric", month: "short", year: "numeric", timeZone: "UTC", ...(isDaily ? {} : { hour: "2-digit", minute: "2-digit" }) };
  // With few days, ApexCharts would put hours between them.
  const days = (times.at(-1) - times[0]) / (24 * 3600 * 1000);
  const dayOf = (time) => new Date(Number(time)).toLocaleString("en-GB", { day: "numeric", month: "short", timeZone: "UTC" });
  const timeAxis = isDaily && days < 7
    ? { type: "numeric", tickAmount: Math.max(days, 1), labels: { formatter: dayOf } }
    : { type: "datetime", labels: { datetimeUTC: true, datetimeFormatter: { month: "MMM yyyy", day: days > 15 || isDaily ? "d MMM" : "ddd d" } } };
  return apex(host, height, {
    chart: {
      type: bands.length ? "rangeArea" : "line",
      zoom: { enabled: Boolean(zoomer), allowMouseWheelZoom: false },
      events: { zoomed: (_, { xaxis }) => zoomer.invokeMethodAsync("ZoomAsync", Math.round(xaxis.min), Math.round(xaxis.max)) },
    },
    series: layers.map(({ name, type, values }) => ({ name: escapeHtml(name), type, data: values.map((y, i) => ({ x: times[i], y })) })),
    colors: layers.map((layer) => layer.colour),
    stroke: { curve: "straight", width: layers.map((layer) => layer.width), dashArray: layers.map((layer) => (layer.isDashed ? 4 : 0)) },
    // A line through one point has no length.
    markers: { size: layers.map(({ type, values }) => (type === "line" && values.filter((y) => y !== null).length === 1 ? 5 : 0)), strokeColors: "var(--surface)", showNullDataPoints: false },
    xaxis: { ...baseAxis, ...timeAxis },
    yaxis: namesOn(true).length
      ? [{ ...valueAxis(unit), seriesName: namesOn(false) }, { ...valueAxis(secondUnit), seriesName: namesOn(true), opposite: true }]
      : valueAxis(unit),
    // ApexCharts' own tooltip shows only one series once there is a band.
    tooltip: {
      shared: true,
      custom: ({ dataPointIndex: i }) =>
        tooltip(
          new Date(times[i]).toLocaleString("en-GB", clock),
          layers.map((layer) => ({ ...layer, value: layer.values[i], unit: secondUnit && (layer.onSecondAxis ? secondUnit : unit) })),
        ),
    },
  });
}

// Ticks at round numbers that enclose the values, which ApexCharts does only for the other axis.
function roundTicks(values, most, leastStep) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const rough = Math.max((high - low) / most, leastStep) || Math.abs(high) || 1;
  const step = [1, 2, 5, 10].map((digit) => digit * 10 ** Math.floor(Math.log10(rough))).find((round) => round >= rough);
  const first = Math.floor(low / step + 1e-9);
  const last = Math.max(Math.ceil(high / step - 1e-9), first + 1);
  return { min: first * step, max: last * step, tickAmount: last - first };
}

function clockTime(hours) {
  const minutes = Math.round(hours * 60);
  return [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");
}

function xy(host, height, { xTitle, yTitle, xScale, xRange, yDecimals, startsAtZero, spans, series: whole }) {
  const series = whole.map((line) => (line.breaks.length ? { ...line, points: [...line.points, ...line.breaks.map((x) => ({ x, y: null }))].sort((a, b) => a.x - b.x) } : line));
  const [place, unplace] = xScale === "Log" ? [Math.log10, (x) => 10 ** x] : [Number, Number];
  const formatX = xScale === "Clock" ? clockTime : formatNumber;
  const formatY = (y) => (Number.isInteger(yDecimals) && Number.isFinite(y) ? y.toLocaleString("en", { minimumFractionDigits: yDecimals, maximumFractionDigits: yDecimals }) : formatNumber(y));
  const xs = [...series.flatMap(({ points }) => points.map(({ x }) => x)), ...(xRange ? [xRange.from, xRange.to] : [])].map((x) => place(x));
  const ticks = xScale === "Clock"
    ? { min: 0, max: 24, tickAmount: host.clientWidth < 600 ? 4 : 6 }
    : roundTicks(xs.length ? xs : [0], host.clientWidth < 400 ? 5 : 10, xScale === "Number" ? 0 : 1);
  const isScatter = series.some(({ style }) => style === "Dots");

  function describe({ seriesIndex, dataPointIndex }) {
    const pointed = series[isScatter ? seriesIndex : series.findIndex(({ points }, s) => s >= seriesIndex && points[dataPointIndex])];
    const { x, y, label } = pointed?.points[dataPointIndex] ?? {};
    if (x === undefined || y === null) {
      return "";
    }

    return isScatter
      ? tooltip(label ?? pointed.name, [{ name: xTitle, value: x }, { name: yTitle, value: y, colour: pointed.colour }])
      : tooltip(
          `${xTitle}: ${formatX(x)}`,
          series.flatMap((line) => line.points.filter((point) => point.x === x).map((point) => ({ ...line, value: point.y }))),
          formatY,
        );
  }

  return apex(host, height, {
    chart: { type: "line" },
    annotations: { xaxis: spans.map(({ from, to }) => ({ x: place(from), x2: place(to), fillColor: "var(--brand)", borderColor: "transparent", opacity: 0.12 })) },
    series: series.map(({ name, style, points }) => ({
      name: escapeHtml(name),
      type: style === "Dots" ? "scatter" : "line",
      data: points.map(({ x, y }) => ({ x: place(x), y })),
    })),
    colors: series.map(({ colour }) => colour),
    stroke: { curve: "straight", width: series.map(({ style }) => ({ Dots: 0, Thin: 1 })[style] ?? 2), dashArray: series.map(({ style }) => (style === "Dashed" ? 4 : 0)) },
    markers: { size: series.map(({ style, points }) => (style.endsWith("Dots") || points.length === 1 ? 4 : 0)), strokeWidth: 1, strokeColors: "var(--surface)" },
    xaxis: { ...baseAxis, ...ticks, type: "numeric", title: titled(xTitle), labels: { rotate: 0, formatter: (x) => formatX(unplace(x)) } },
    yaxis: { title: titled(yTitle), labels: { formatter: formatY }, min: startsAtZero && series.every(({ points }) => points.every(({ y }) => y >= 0)) ? 0 : undefined, forceNiceScale: true },
    tooltip: { shared: !isScatter, intersect: isScatter, custom: describe },
  });
}

function bars(host, height, { unit, categories, categoryTitle, categoryColours, isHorizontal, isStacked, series }) {
  const categoryAxis = { title: titled(categoryTitle), labels: { maxWidth: host.clientWidth / 3, maxHeight: 90, trim: !isHorizontal && categories.length <= 12 && categories.some((name) => name.length > 9) } };
  return apex(host, height, {
    chart: { type: "bar", stacked: isStacked },
    series: series.map(({ name, values }) => ({ name: escapeHtml(name), data: values })),
    colors: categoryColours ?? series.map(({ colour }) => colour),
    legend: { show: !categoryColours && series.length > 1 },
    plotOptions: { bar: { horizontal: isHorizontal, distributed: Boolean(categoryColours), columnWidth: "70%", barHeight: "70%" } },
    xaxis: { ...baseAxis, categories, ...(isHorizontal ? valueAxis(unit) : categoryAxis), ...(isHorizontal || categories.length <= 12 ? {} : { tickAmount: host.clientWidth < 600 ? 6 : 12 }) },
    yaxis: isHorizontal ? categoryAxis : valueAxis(unit),
    tooltip: {
      shared: true,
      intersect: false,
      custom: ({ dataPointIndex: i }) =>
        tooltip(categories[i] ?? "", series.map(({ name, colour, values }) => ({ name, colour: categoryColours?.[i] ?? colour, value: values[i] }))),
    },
  });
}
