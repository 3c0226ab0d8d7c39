/** The package's entry point for bundlers. All training code is behind the imports in the functions that train. */
import { InputError } from "../src/base/errors.ts";
import { loadOn } from "./model.ts";
import type { Platform } from "./data.ts";
import type * as Api from "./types.ts";
import { readOn } from "./table.ts";

const browser: Platform = {
  openPath: () =>
    Promise.reject(new InputError("A browser cannot open a path. Pass a File or another Blob.")),
};

export const readTable: typeof Api.readTable = (data, options) => readOn(browser, data, options);

export const loadModel: typeof Api.loadModel = (file) => loadOn(browser, file);

export const runExperiment: typeof Api.runExperiment = async (...args) => {
  const [{ runOn }, { hostWith }] = await Promise.all([import("./run.ts"), import("./browser-host.ts")]);
  return runOn(browser, hostWith, ...args);
};

export const forecast: typeof Api.forecast = async (...args) => {
  const [{ forecastOn }, { hostWith }] = await Promise.all([
    import("./forecast.ts"),
    import("./browser-host.ts"),
  ]);
  return forecastOn(browser, hostWith, ...args);
};

export const discover: typeof Api.discover = async (...args) => {
  const [{ discoverOn }, { hostWith }] = await Promise.all([
    import("./discover.ts"),
    import("./browser-host.ts"),
  ]);
  return discoverOn(browser, hostWith, ...args);
};
