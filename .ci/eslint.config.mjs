import js from "@eslint/js";

const globals = [
  "ApexCharts",
  "document",
  "Event",
  "getComputedStyle",
  "ImageData",
  "localStorage",
  "matchMedia",
  "ResizeObserver",
  "XMLHttpRequest",
];

export default [
  js.configs.recommended,
  { languageOptions: { globals: Object.fromEntries(globals.map((name) => [name, "readonly"])) } },
];
