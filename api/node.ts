/** The package's entry point under Node. */
import { openFile } from "../cli/files.ts";
import { hostWith } from "../cli/threads.ts";
import { loadOn } from "./model.ts";
import type { Platform } from "./data.ts";
import type * as Api from "./types.ts";
import { readOn } from "./table.ts";

const node: Platform = { openPath: openFile, readingPool: () => hostWith().pool };

export const readTable: typeof Api.readTable = (data, options) => readOn(node, data, options);

export const loadModel: typeof Api.loadModel = (file) => loadOn(node, file);

export const runExperiment: typeof Api.runExperiment = async (...args) =>
  (await import("./run.ts")).runOn(node, hostWith, ...args);

export const forecast: typeof Api.forecast = async (...args) =>
  (await import("./forecast.ts")).forecastOn(node, hostWith, ...args);

export const discover: typeof Api.discover = async (...args) =>
  (await import("./discover.ts")).discoverOn(node, hostWith, ...args);
