import js from "@eslint/js";

const globals = [
  "ApexCharts",
  "console",
  "document",
  "Event",
  "getComputedStyle",
  "ImageData",
  "localStorage",
  "matchMedia",
  "performance",
  "ResizeObserver",
  "XMLHttpRequest",
];

export default [
  js.configs.recommended,
  { languageOptions: { globals: Object.fromEntries(globals.map((name) => [name, "readonly"])) } },
];
