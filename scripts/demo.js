// `npm run demo`: plays e2e/demo.ts on the built site. Flags other than --pictures go to Playwright.
import { spawnSync } from "node:child_process";
import { copyFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { arrangeFfmpeg } from "./ffmpeg.js";

const OUTPUT = "demo-output";

/** The pictures of docs/images/, and the screenshots that they are. */
const PICTURES = {
  "results.png": "flights/results.png",
  "counts.png": "claims/results.png",
  "join.png": "customers/prepare.png",
  "forecast.png": "unemployment/results.png",
  "groups.png": "shoppers/results.png",
  "outliers.png": "expenses/results.png",
  "tree.png": "penguins/tree.png",
  "history.png": "cars/history.png",
};

const flags = process.argv.slice(2);
const recording = arrangeFfmpeg();
rmSync(OUTPUT, { recursive: true, force: true });

const playwright = createRequire(import.meta.url).resolve("@playwright/test/cli");
const { status } = spawnSync(
  process.execPath,
  [playwright, "test", "--project=demo", ...flags.filter((flag) => flag !== "--pictures")],
  {
    stdio: "inherit",
    env: { ...process.env, ...recording, TABFIT_VIDEO: recording ? `${OUTPUT}/demo.webm` : "" },
  },
);
if (status !== 0) process.exit(status ?? 1);

console.log(`The screenshots are in ${OUTPUT}/.`);
console.log(
  recording
    ? `The video is ${OUTPUT}/demo.webm.`
    : "There is no video: it needs an ffmpeg with libvpx on PATH (on Debian, apt install ffmpeg), and Playwright could not download its own.",
);
if (flags.includes("--pictures")) {
  for (const [name, shot] of Object.entries(PICTURES))
    copyFileSync(`${OUTPUT}/${shot}`, `docs/images/${name}`);
  console.log("The pictures in docs/images/ are renewed.");
}
