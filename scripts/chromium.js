// Where the tests' browser is, and how it is started.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];

/** The path of the first of these programs that is on PATH. */
export function findProgram(names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** The browser in CHROME_PATH or on PATH; undefined leaves the choice to Playwright. */
export function findChromium() {
  return process.env.CHROME_PATH || findProgram(NAMES);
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
