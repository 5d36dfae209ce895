import js from "@eslint/js";

const globals = [
  "ApexCharts",
  "Blob",
  "console",
  "devicePixelRatio",
  "document",
  "Event",
  "fetch",
  "FormData",
  "getComputedStyle",
  "ImageData",
  "localStorage",
  "matchMedia",
  "MutationObserver",
  "performance",
  "ResizeObserver",
  "setTimeout",
  "XMLHttpRequest",
];

export default [
  js.configs.recommended,
  { languageOptions: { globals: Object.fromEntries(globals.map((name) => [name, "readonly"])) } },
];
