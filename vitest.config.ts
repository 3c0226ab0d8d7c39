import { playwright } from "@vitest/browser-playwright";
import { defineConfig } from "vitest/config";
import { assemblyScript } from "./scripts/assemblyscript-plugin.js";
import { launchOptions } from "./scripts/chromium.js";
import { ISOLATION_HEADERS } from "./scripts/headers.js";
import { WORKER_PACKAGES } from "./vite.config.ts";

const SLOW = "tests/**/*.slow.test.ts";
const NOT_ON_THE_GPU = ["tests/backends/{reading,sql}.test.ts"];

// Generous on purpose: no test measures speed, and a software GPU is slow.
const TIMEOUTS = { testTimeout: 180_000, hookTimeout: 180_000 };

const inChromium = (files: { name: string; include: string[]; exclude?: string[] }) => ({
  plugins: [assemblyScript()],
  cacheDir: "node_modules/.vite-backends",
  optimizeDeps: { include: [...WORKER_PACKAGES, "fast-check"], noDiscovery: true },
  server: { headers: ISOLATION_HEADERS },
  test: {
    ...files,
    fileParallelism: false,
    ...TIMEOUTS,
    browser: {
      enabled: true,
      headless: true,
      screenshotFailures: false,
      api: { host: "127.0.0.1" },
      provider: playwright({ launchOptions: launchOptions({ webgpu: true }) }),
      instances: [{ browser: "chromium" }],
    },
  },
});

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      {
        plugins: [assemblyScript()],
        test: { name: "slow", include: [SLOW], exclude: ["tests/backends"], ...TIMEOUTS },
      },
      {
        plugins: [assemblyScript()],
        test: {
          name: "spark",
          include: ["tests/spark/*.test.ts"],
          globalSetup: "tests/spark/install.ts",
          fileParallelism: false,
          testTimeout: 3_600_000,
        },
      },
      {
        plugins: [assemblyScript()],
        test: {
          name: "lavapipe",
          include: ["tests/lavapipe/*.test.ts", "tests/backends/*.test.ts"],
          exclude: NOT_ON_THE_GPU,
          globalSetup: "tests/lavapipe/install.ts",
          setupFiles: "tests/lavapipe/setup.ts",
          ...TIMEOUTS,
        },
      },
      {
        plugins: [assemblyScript()],
        test: {
          name: "unit",
          include: ["tests/**/*.test.ts"],
          exclude: ["tests/backends", "tests/lavapipe", "tests/spark", SLOW],
          ...TIMEOUTS,
        },
      },
      inChromium({ name: "backends", include: ["tests/backends/**/*.test.ts"], exclude: [SLOW] }),
      inChromium({ name: "slow-backends", include: ["tests/backends/*.slow.test.ts"] }),
    ],
  },
});
