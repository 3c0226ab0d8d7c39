import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { buildGpuBundle } from "../../bench/gpu/build.js";

// Outside the repository, where no package can be found.
const folder = mkdtempSync(join(tmpdir(), "tabfit-bundle-"));
afterAll(() => rmSync(folder, { recursive: true }));
const bundle = await buildGpuBundle(folder);
const run = (...args) => spawnSync(process.execPath, [bundle, ...args], { cwd: folder, encoding: "utf8" });

const platform = `${process.platform}-${process.platform === "darwin" ? "universal" : process.arch}`;
const dawn = resolve(import.meta.dirname, `../../node_modules/webgpu/dist/${platform}/dawn.node`);

describe("the GPU benchmark's bundle", () => {
  test("is one file, which runs with only Node and Dawn", () => {
    expect(readdirSync(folder)).toEqual(["tabfit-gpu-bench.mjs"]);
    const { status, stdout, stderr } = run(
      "--dawn",
      dawn,
      "--rows",
      "400",
      "--features",
      "8",
      "--rounds",
      "2",
    );
    expect(status, stdout + stderr).toBe(0);
    expect(stdout).toContain("Every cell's log loss agrees with the CPU's.");
    expect(stdout).toMatch(/\| trees histogram +\| 12 +\| [\d.,]+ ms|no timestamp queries/);
    expect(stdout).toMatch(/Readbacks per pass +\| 1 +\| at most 1: holds/);
    expect(stdout).toMatch(
      /\| Boosted trees, depth 12 +\| (\d+) +\| \1 \(at most \d+: holds\) +\| 0 \(at most 0: holds\)/,
    );
    expect(stdout).toContain("The model is within the aim of 3 s.");
    expect(stdout).toMatch(/Dispatches per step +\| [\d.]+ +\| at most 25: holds/);
  });

  test.each([
    [[], "Dawn could not be loaded"],
    [["--rows", "ten"], '--rows must be a whole number from 100 to 100,000,000, not "ten".'],
    [["--depth", "3"], "Unknown option '--depth'"],
  ])("explains %j", (args, message) => {
    expect(run(...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });
});
