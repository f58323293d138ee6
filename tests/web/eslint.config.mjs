import { createRequire } from "node:module";

// `make lint` keeps the linter in .venv, beside the Python tools.
const require = createRequire(new URL("../../.venv/", import.meta.url));

export default [
  require("@eslint/js").configs.recommended,
  { languageOptions: { globals: require("globals").browser } },
];
