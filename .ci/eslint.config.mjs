import js from "@eslint/js";

const globals = [
  "ApexCharts",
  "console",
  "devicePixelRatio",
  "document",
  "Event",
  "getComputedStyle",
  "ImageData",
  "localStorage",
  "matchMedia",
  "MutationObserver",
  "performance",
  "ResizeObserver",
  "XMLHttpRequest",
];

export default [
  js.configs.recommended,
  { languageOptions: { globals: Object.fromEntries(globals.map((name) => [name, "readonly"])) } },
];
