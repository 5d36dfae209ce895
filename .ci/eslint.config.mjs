import js from "@eslint/js";

const globals = [
  "addEventListener",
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
  "sessionStorage",
  "setTimeout",
  "XMLHttpRequest",
];

export default [
  js.configs.recommended,
  { languageOptions: { globals: Object.fromEntries(globals.map((name) => [name, "readonly"])) } },
];
