import js from "@eslint/js";

export default [
  js.configs.recommended,
  { languageOptions: { globals: { ApexCharts: "readonly", document: "readonly", XMLHttpRequest: "readonly" } } },
];
