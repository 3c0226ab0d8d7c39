import { test as base, expect } from "@playwright/test";
import { launchOptions } from "../../scripts/chromium.js";
import { lagWorkers } from "./lag.ts";
import { serveSite } from "./site.ts";
import { Studio } from "./studio.ts";

/** Runs in a page or a worker. The console is silent about a refused `eval` that a library catches. */
function logViolations() {
  const log = (reports) => {
    for (const { body } of reports)
      console.error(`Policy violation in ${self.name || "a page or DuckDB"}: ${body.blockedURL}`);
  };
  new ReportingObserver(log, { types: ["csp-violation"], buffered: true }).observe();
}

/**
 * Every test also fails on an error in the console, a violation of the Content-Security-Policy, or a request that
 * leaves the site's folder. One that causes such a fault on purpose takes it out of `faults`.
 */
const withStudio = base.extend({
  site: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, provide) => {
      const site = await serveSite();
      await provide(site);
      site.close();
    },
    { scope: "worker" },
  ],

  async faults({ page, site }, provide) {
    const faults = [];
    await lagWorkers(page.context());
    await page.addInitScript(logViolations);
    // A worker may have ended by the time that this reaches it.
    page.on("worker", (worker) => worker.evaluate(logViolations).catch(() => undefined));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.context().on("request", (request) => {
      if (/^http/.test(request.url()) && !request.url().startsWith(site.url)) faults.push(request.url());
    });
    await provide(faults);
    expect(faults).toEqual([]);
  },

  async studio({ page, site, faults: _faults }, provide, testInfo) {
    await provide(new Studio(page, site.url, testInfo));
  },
});

const inBrowser = (webgpu) =>
  withStudio.extend({ launchOptions: [launchOptions({ webgpu }), { scope: "worker" }] });

/** In a browser that has no GPU adapter. */
export const test = inBrowser(false);

/** In a browser that has one, in software if need be. */
export const gpuTest = inBrowser(true);

export { expect };
