import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["build*/"] },
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-eval": "error",
      "no-implied-eval": "error",
    },
  },
  {
    files: ["web/**"],
    languageOptions: { globals: { ...globals.browser, L: "readonly" } },
    rules: {
      // Seeds and names come from URLs and servers, and must stay text.
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property })),
      ],
    },
  },
  {
    // Tests run in Node and hand functions to the browser.
    ignores: ["web/**"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
];
