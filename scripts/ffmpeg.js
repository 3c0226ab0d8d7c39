// Playwright records video with an ffmpeg in its own folder of browsers. This puts one there.
import { execSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { chromium } from "@playwright/test";
import { findChromium, findProgram } from "./chromium.js";

const FOLDER = resolve(import.meta.dirname, "../node_modules/.cache/playwright");
const NAME_IN_PLAYWRIGHT = { linux: "ffmpeg-linux", darwin: "ffmpeg-mac", win32: "ffmpeg-win64.exe" };

/** The encoder that Playwright asks for. */
const encodesWebm = (ffmpeg) =>
  /\blibvpx\b/.test(execSync(`"${ffmpeg}" -hide_banner -encoders`, { encoding: "utf8" }));

function link(ffmpeg) {
  const core = dirname(createRequire(import.meta.url).resolve("playwright-core/package.json"));
  const { browsers } = JSON.parse(readFileSync(join(core, "browsers.json"), "utf8"));
  const { revision } = browsers.find(({ name }) => name === "ffmpeg");
  const path = join(FOLDER, `ffmpeg-${revision}`, NAME_IN_PLAYWRIGHT[process.platform]);
  mkdirSync(dirname(path), { recursive: true });
  rmSync(path, { force: true });
  symlinkSync(ffmpeg, path);
  // The new folder would hide a browser that Playwright had downloaded.
  return { PLAYWRIGHT_BROWSERS_PATH: FOLDER, CHROME_PATH: findChromium() ?? chromium.executablePath() };
}

/** The machine's ffmpeg, or else Playwright's download. Returns the environment to record in; undefined if neither works. */
export function arrangeFfmpeg() {
  const own = findProgram(["ffmpeg", "ffmpeg.exe"]);
  try {
    if (own && encodesWebm(own)) return link(own);
  } catch (error) {
    console.warn(`Could not use ${own}: ${error.message}`);
  }
  try {
    execSync("npx playwright install ffmpeg", { stdio: "inherit", timeout: 120_000 });
    return {};
  } catch {
    return undefined;
  }
}
