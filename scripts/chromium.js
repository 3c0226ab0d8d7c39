// Where the tests' browser is, and how it is started.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];

/** The browser in CHROME_PATH or on PATH; undefined leaves the choice to Playwright. */
export function findChromium() {
  if (process.env.CHROME_PATH) return process.env.CHROME_PATH;
  const folders = (process.env.PATH ?? "").split(delimiter);
  return NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** With `webgpu`, a machine that has no GPU still gets an adapter: SwiftShader. */
export function launchOptions({ webgpu }) {
  const executablePath = findChromium();
  return {
    // Playwright's default, the headless shell, has no WebGPU.
    ...(executablePath ? { executablePath } : { channel: "chromium" }),
    args: ["--disable-quic", webgpu ? "--enable-unsafe-webgpu" : "--disable-gpu"],
  };
}
