import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import { readdirSync, readFileSync } from "node:fs";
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
  "losses",
  "compute",
  "models",
  "pipeline",
  "tuning",
  "hardware",
  "explain",
  "experiment",
  "forecast",
  "discover",
  "present",
  "export",
  "benchmark",
  "sql",
  "storage",
  "worker",
];

const unlisted = readdirSync(new URL("src", import.meta.url), { withFileTypes: true }).find(
  (entry) => entry.isDirectory() && !LAYERS.includes(entry.name),
);
if (unlisted) throw new Error(`Give src/${unlisted.name} its place among the LAYERS of eslint.config.js.`);

const OUTSIDE = ["api", "app", "bench", "cli", "e2e", "scripts", "tests"];

const [, kindList] = /MODEL_KINDS = \[(.*?)\]/s.exec(
  readFileSync(new URL("src/models/parameters.ts", import.meta.url), "utf8"),
);
const KIND_NAME = `Literal[value=/^(${kindList.match(/\w+/g).join("|")}|blend)$/]`;
const isKind = (path) =>
  `:matches([${path}.name=/kind$/i], [${path}.property.name=/kind$/i], [${path}.expression.property.name=/kind$/i])`;

/** `kind === "linear"`, a switch on it, and `["tree", "forest"].includes(kind)`. */
const KIND_COMPARISONS = [
  `BinaryExpression${isKind("left")} > ${KIND_NAME}`,
  `BinaryExpression${isKind("right")} > ${KIND_NAME}`,
  `SwitchStatement${isKind("discriminant")} > SwitchCase > ${KIND_NAME}`,
  `CallExpression${isKind("arguments.0")} > MemberExpression > ArrayExpression > ${KIND_NAME}`,
].map((selector) => ({
  selector,
  message:
    "Only src/models compares a model's kind. Ask the family's tags or isBlend, or use a Record of every kind.",
}));

/** The first rule sees no `import()`, and a selector's pattern cannot hold a slash. */
const forbid = (patterns, syntax = KIND_COMPARISONS) => ({
  "@typescript-eslint/no-restricted-imports": ["error", { patterns }],
  "no-restricted-syntax": [
    "error",
    ...syntax,
    ...patterns.map(({ regex, message }) => ({
      selector: `ImportExpression[source.value=/${regex.replaceAll("/", "\\x2f")}/]`,
      message,
    })),
  ],
});

const layerRules = LAYERS.map((layer, index) => ({
  files: [`src/${layer}/**`],
  rules: forbid(
    [
      {
        regex: `^(\\.\\./)+(${[...LAYERS.slice(index + 1), ...OUTSIDE].join("|")})/`,
        message: `src/${layer} may import only from the layers before it (see docs/architecture.md).`,
      },
      { regex: "^react", message: "The engine has no user interface." },
      ...(layer === "platform"
        ? []
        : [{ regex: "^node:", message: "Node's modules belong in src/platform." }]),
    ],
    layer === "models" ? [] : KIND_COMPARISONS,
  ),
}));

export default defineConfig(
  globalIgnores([
    "dist",
    "build",
    "lib",
    "api/tabfit.d.ts",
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
  { files: ["{api,bench,cli}/**"], rules: forbid([]) },
  {
    files: ["app/**"],
    extends: [reactHooks.configs.flat.recommended],
    rules: {
      ...forbid([
        {
          regex:
            "/src/(?!present/|(worker/(client|declarations)|storage/client)\\.ts$)|^(\\.\\./)+(api|cli)/",
          allowTypeImports: true,
          message:
            "The page runs only the two clients, the declarations and src/present; the engine stays in the worker.",
        },
      ]),
      // `import { type A }` would pass for a type import, and yet load its module.
      "@typescript-eslint/no-import-type-side-effects": "error",
    },
  },
  // AssemblyScript's `==` compares values, and its integer literals have 64 bits.
  { files: ["**/assembly/**"], rules: { eqeqeq: "off", "no-loss-of-precision": "off" } },
  // A loss's kernels stand beside its declaration, but are compiled into the CPU back end's modules.
  { files: ["src/losses/assembly/**"], rules: forbid([]) },
);
