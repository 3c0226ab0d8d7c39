import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** A folder of the engine may import only from those before it. */
const LAYERS = [
  "base",
  "platform",
  "table",
  "io",
  "expression",
  "prepare",
  "explore",
  "metrics",
  "features",
  "compute",
  "models",
  "pipeline",
  "tuning",
  "explain",
  "experiment",
  "present",
  "export",
  "benchmark",
  "sql",
  "storage",
  "worker",
];

const forbid = (...patterns) => ({ "@typescript-eslint/no-restricted-imports": ["error", { patterns }] });

const layerRules = LAYERS.map((layer, index) => ({
  files: [`src/${layer}/**`],
  rules: forbid(
    {
      regex: `^(\\.\\./)+(${[...LAYERS.slice(index + 1), "app", "cli", "tests"].join("|")})/`,
      message: `src/${layer} may import only from the layers before it (see docs/architecture.md).`,
    },
    { regex: "^react", message: "The engine has no user interface." },
    ...(layer === "platform" ? [] : [{ regex: "^node:", message: "Node's modules belong in src/platform." }]),
  ),
}));

export default defineConfig(
  globalIgnores([
    "dist",
    "build",
    "lib",
    "build-bench",
    "build-test-*",
    "demo-output",
    "test-results",
    "playwright-report",
  ]),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    rules: {
      eqeqeq: "error",
      "no-eval": "error",
      "no-new-func": "error",
      "@typescript-eslint/no-unused-vars": [
        "error",
        { ignoreRestSiblings: true, argsIgnorePattern: "^_", varsIgnorePattern: "^_$" },
      ],
    },
  },
  layerRules,
  {
    files: ["app/**"],
    extends: [reactHooks.configs.flat.recommended],
    rules: forbid({
      regex: "/src/(?!present/|(worker/(client|schemas)|storage/client)\\.ts$)",
      allowTypeImports: true,
      message:
        "The page runs only the two clients, the schemas and src/present; the engine stays in the worker.",
    }),
  },
  // AssemblyScript's `==` compares values, and its integer literals have 64 bits.
  { files: ["**/assembly/**"], rules: { eqeqeq: "off", "no-loss-of-precision": "off" } },
);
