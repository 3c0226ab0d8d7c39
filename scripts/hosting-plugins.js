// What the built site needs beyond its code: the policy, the service worker and the web manifest.
import { VitePWA } from "vite-plugin-pwa";
import { CONTENT_SECURITY_POLICY, SITE_HEADERS } from "./headers.js";

/** Not for the development server, which puts a script inside the page. */
const policy = () => ({
  name: "policy",
  apply: "build",
  // A policy binds only what follows it, and the character set must stay within the first kilobyte.
  transformIndexHtml: (html) =>
    html.replace(
      /<meta charset.*/,
      `$&\n    <meta http-equiv="Content-Security-Policy" content="${CONTENT_SECURITY_POLICY}" />`,
    ),
  generateBundle() {
    const lines = Object.entries(SITE_HEADERS).map(([name, value]) => `  ${name}: ${value}\n`);
    this.emitFile({ type: "asset", fileName: "_headers", source: `/*\n${lines.join("")}` });
  },
});

export const hosting = () => [
  policy(),
  VitePWA({
    strategies: "injectManifest",
    srcDir: "app/offline",
    filename: "service-worker.ts",
    injectRegister: false,
    includeManifestIcons: false,
    injectManifest: {
      rollupFormat: "iife",
      // Its build ignores the log level, and would write into the output of `npm pack`.
      buildPlugins: { vite: [{ name: "quiet", config: () => ({ logLevel: "warn" }) }] },
      // Every file is listed, whatever its size. The service worker chooses which to fetch ahead.
      globPatterns: ["index.html", "*.svg", "assets/*", "samples/*"],
      maximumFileSizeToCacheInBytes: Number.MAX_SAFE_INTEGER,
    },
    manifest: {
      name: "Tabfit",
      short_name: "Tabfit",
      description: "Train, compare and use models for tables, wholly in a browser tab.",
      lang: "en-GB",
      theme_color: "#ffffff",
      background_color: "#f6f7f9",
      icons: [{ src: "icon.svg", sizes: "any", type: "image/svg+xml" }],
    },
  }),
];
