import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import { launchOptions } from "../../scripts/chromium.js";
import { testInstalled } from "./common.ts";
import { Project, run } from "./project.ts";

test.use({ launchOptions: launchOptions({ webgpu: false }) });
test.describe.configure({ mode: "serial" });

let project;
test.beforeAll(() => void (project = new Project()));
test.afterAll(() => project.remove());

test("installs from a git URL, and needs no other package", async () => {
  await project.installFromGit();
  expect(readdirSync(project.path("node_modules")).filter((name) => !/^[.@]/.test(name))).toEqual(["tabfit"]);
});

testInstalled(() => project);

test("a global install from git says which flag it needs, and works with it", async () => {
  const prefix = join(project.temporary, "global");
  const flags = ["--global", "--prefix", prefix, "--prefer-offline"];
  const install = (...more) =>
    project.run("npm", "install", ...flags, ...more, `git+${pathToFileURL(project.repository)}`);
  await expect(install()).rejects.toThrow("add --install-links");
  await install("--install-links");
  expect(JSON.parse(await project.run(join(prefix, "bin/tabfit"), "inspect", "penguins.csv")).rows).toBe(344);
});

test("a checkout's own install builds nothing", async () => {
  const printed = await run(project.repository, "npm", "install", "--package-lock-only", "--prefer-offline");
  expect(printed).toContain("scripts/prepare.js");
  expect(readdirSync(project.repository)).not.toContain("lib");
});
