import { appendFileSync, mkdtempSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openFile } from "../../cli/files.ts";

test("a file past 4 GiB keeps its size and its end", async () => {
  const folder = mkdtempSync(join(tmpdir(), "tabfit-large-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, "sparse.csv");
  writeFileSync(path, "first");
  truncateSync(path, 2 ** 32 + 100);
  appendFileSync(path, "the end");

  const file = await openFile(path);
  expect(file.size).toBe(2 ** 32 + 107);
  expect(await file.slice(0, 5).text()).toBe("first");
  expect(await file.slice(-7).slice(0, 3).text()).toBe("the");
  expect(await new Response(file.slice(2 ** 32 + 104).stream()).text()).toBe("end");
  expect(await file.slice(9, 3).text()).toBe("");
});
