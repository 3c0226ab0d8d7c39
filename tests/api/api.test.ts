import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as browser from "../../api/browser.ts";
import * as node from "../../api/node.ts";
import { runOn } from "../../api/run.ts";
import { threadedPools } from "../support/pools.ts";
import { ALL_ROWS, hostOf, MIXED_FEATURES, mixedCsv } from "../support/runs.ts";

const { loadModel, readTable } = node;
const poolOf = await threadedPools();
const run = (...args) => runOn({}, () => hostOf(poolOf(1)), ...args);
const line = { name: "line", kind: "linear" };

// y = 2 × dose + 10 where __proto__ is b, plus 100 where ok; a dose of -200 is missing.
const doses = Array.from({ length: 24 }, (_, row) => {
  const [dose, isB, ok] = [row + 0.125, row % 2, row % 3 === 0];
  return [dose, isB ? "b" : "7", ok ? "Yes" : "No", 2 * dose + 10 * isB + 100 * ok]
    .join(";")
    .replaceAll(".", ",");
});
const DOSES = ["dose;__proto__;ok;y", ...doses].join("\n");
const dosing = await run(
  { target: "y", read: { missing: { dose: ["-200"] } }, ...ALL_ROWS, models: [line] },
  await readTable(DOSES),
);
const rowOf = (dose, kind, ok) =>
  Object.fromEntries([
    ["dose", dose],
    ["__proto__", kind],
    ["ok", ok],
  ]);
const predicted = async (rows) =>
  (await dosing.winner.predict(rows)).predictions.map(({ prediction }) => Number(prediction.toFixed(3)));

test("the surface is what was promised", async () => {
  const functions = ["discover", "forecast", "loadModel", "readTable", "runExperiment"];
  expect([Object.keys(node).sort(), Object.keys(browser).sort()]).toEqual([functions, functions]);
  expect(Object.keys(dosing)).toEqual(["report", "winner", "models"]);
  expect(Object.keys(dosing.winner).join(" ")).toBe("name target task classes inputs tables predict save");
  expect(Object.keys(await readTable(DOSES)).join(" ")).toBe("rowCount columns notices rows");
});

test("text, bytes and a Blob give the same typed rows", async () => {
  const text = "n,é,ok,when\n1,a,Yes,2018-05-30\n,ü,No,\n";
  const bytes = new TextEncoder().encode(text);
  for (const data of [text, bytes, bytes.buffer, Buffer.from(text), new Blob([text])]) {
    expect((await readTable(data)).rows()).toEqual([
      { n: 1, é: "a", ok: true, when: new Date(Date.UTC(2018, 4, 30)) },
      { n: null, é: "ü", ok: false, when: null },
    ]);
  }
  expect(
    (await readTable(text, { encoding: "windows-1252", types: { n: "text" } })).rows(0, -1),
  ).toMatchObject([{ n: "1", é: "a" }]);
});

test("rows, tables and files are read as the training file was", async () => {
  // A missing dose is the training mean, 11.625.
  const expected = [112.25, 2.25, 23.25];
  expect(
    await predicted([rowOf(1.125, "b", true), rowOf("1,125", 7, "No"), rowOf(-200, "7", false)]),
  ).toEqual(expected);
  const file = "ok,__proto__,dose\ntrue,b,1.125\nfalse,7,1.125\nfalse,7,-200\n";
  expect(await predicted(await readTable(file))).toEqual(expected);
  expect(await predicted(await readTable(file, { skipRows: { first: 1 } }))).toEqual(expected.slice(1));
  expect(await predicted(DOSES.split("\n").slice(0, 2).join("\n"))).toEqual([100.25]);
  expect(await predicted([])).toEqual([]);
  const { notices } = await dosing.winner.predict([rowOf("lots", "c", null)]);
  expect(notices.map(({ column }) => column)).toEqual(["dose", "__proto__"]);
});

test("a saved model gives classes, probabilities and intervals", async () => {
  const csv = mixedCsv(120);
  const rows = (await readTable(csv)).rows(0, 5);
  const train = async (target) =>
    loadModel((await run({ target, features: MIXED_FEATURES, models: [line] }, csv)).winner.save());
  const classifier = await train("size");
  const { predictions } = await classifier.predict(rows);
  expect(predictions).toEqual((await classifier.predict(csv)).predictions.slice(0, 5));
  for (const { prediction, probabilities } of predictions)
    expect(probabilities[prediction]).toBe(Math.max(...Object.values(probabilities)));
  const [{ low, prediction, high }] = (await (await train("amount")).predict(rows, { interval: 0.9 }))
    .predictions;
  expect(Math.min(prediction - low, high - prediction)).toBeGreaterThan(0.1);
});

test("a stop before any model rejects with its reason", async () => {
  const stop = new AbortController();
  const experiment = {
    target: "amount",
    models: [{ name: "slow", kind: "boosting", params: { maxIter: 5000 } }],
  };
  const running = run(experiment, mixedCsv(500), {
    signal: stop.signal,
    onProgress: () => stop.abort("enough"),
  });
  await expect(running).rejects.toBe("enough");
});

test("a throw from onProgress stops the call, and is its rejection", async () => {
  const fault = new Error("the caller's own");
  let callsAfterwards = -1;
  const onProgress = (fraction) => {
    if (fraction === 0) return;
    callsAfterwards++;
    throw fault;
  };
  const models = [{ name: "slow", kind: "boosting", params: { maxIter: 5000 } }];
  await expect(run({ target: "amount", models }, mixedCsv(500), { onProgress })).rejects.toBe(fault);
  expect(callsAfterwards).toBe(0);
  for (const call of [readTable, dosing.winner.predict]) {
    const options = {
      onProgress() {
        throw fault;
      },
    };
    await expect(call(DOSES, options)).rejects.toBe(fault);
  }
});

test("a file that must be read again, and has gone, is named as the cause", async () => {
  const folder = mkdtempSync(join(tmpdir(), "tabfit-api-"));
  writeFileSync(join(folder, "doses.csv"), DOSES);
  const table = await readTable({ path: join(folder, "doses.csv") });
  rmSync(folder, { recursive: true });
  await expect(run({ target: "y", read: { types: { ok: "text" } } }, table)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringContaining("changed or removed"),
  });
});

test.each([
  [() => readTable("./parts"), /looks like its name/],
  [() => readTable(new Response(DOSES)), /response.blob\(\)/],
  [() => loadModel({ format: "tabfit-model" }), /The model file must be text.*Object/],
  [() => run("experiment.json", DOSES), /looks like its name/],
  [() => run(Buffer.from("{}"), DOSES), /experiment must be an object or its file's text.*Uint8Array/],
  [() => run({ target: "y" }, readTable(DOSES)), /a table from readTable.*await missing/],
  [() => run({ target: "why", format: undefined, version: undefined }, DOSES), /no column "why"/],
  [() => readTable("data/trips.csv"), /looks like its name/],
  [() => readTable({ path: "no-such.csv" }), /no such file/],
  [() => browser.readTable({ path: "a.csv" }), /cannot open a path/],
  [() => readTable([{ a: 1 }]), /must be text, bytes/],
  [() => readTable(DOSES, { delimeter: ";" }), /"delimeter" is not known/],
  [() => loadModel("{}"), /not a Tabfit model/],
  [() => run({ target: "y" }, DOSES, { threads: 0 }), /threads/],
  [() => run({ targt: "y" }, DOSES), /"targt" is not known/],
  [async () => run(await readTable(DOSES), { target: "y" }), /experiment first/],
  [() => predicted([{ doses: 1, ok: true }]), /"dose".*"__proto__".*no row has.*"doses"/],
  [() => predicted([rowOf({}, "b", true)]), /rows\[0\], "dose" must be/],
  [() => predicted([null]), /rows\[0\] must be an object/],
  [() => predicted(rowOf(1, "b", true)), /array of rows/],
])("bad input is named: %#", async (call, cause) => {
  await expect(call()).rejects.toMatchObject({ name: "InputError", message: expect.stringMatching(cause) });
});
