import { test as base, expect } from "@playwright/test";
import { launchOptions } from "../../scripts/chromium.js";
import { serveSite } from "./site.ts";
import { Studio } from "./studio.ts";

/** Every test also fails on an error in the console, or on a request that leaves the site's folder. */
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

  async studio({ page, site }, provide, testInfo) {
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.context().on("request", (request) => {
      if (/^http/.test(request.url()) && !request.url().startsWith(site.url)) faults.push(request.url());
    });
    await provide(new Studio(page, site.url, testInfo));
    expect(faults).toEqual([]);
  },
});

const inBrowser = (webgpu) =>
  withStudio.extend({ launchOptions: [launchOptions({ webgpu }), { scope: "worker" }] });

/** In a browser that has no GPU adapter. */
export const test = inBrowser(false);

/** In a browser that has one, in software if need be. */
export const gpuTest = inBrowser(true);

export { expect };
