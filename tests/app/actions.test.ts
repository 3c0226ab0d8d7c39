import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { NO_PROJECT } from "../../app/state/project/document.ts";
import { ACTIONS, advance, redone, takenOver, timelineOf, undone } from "../../app/state/project/timeline.ts";
import { summaryFromFile } from "../../src/experiment/stored/run-file.ts";
import { openProject } from "../../src/storage/record.ts";
import { keepKeys, keyOf, writeRecord } from "../../src/storage/write-record.ts";
import { experimentOf } from "../support/runs.ts";

const packed = new Blob([readFileSync(new URL("../worker/fixtures/v2.tabfit-run", import.meta.url))]);
const { report, evaluations } = await summaryFromFile(packed);
const results = { report, evaluations };

const FILES = ["a.csv", "a.csv", "b.xlsx", "größe.csv"].map(
  (name, at) => new File([`x\n${at}`], name, { lastModified: at, type: "text/csv" }),
);
const maybe = (value) => fc.option(value, { nil: undefined });
const file = fc.constantFrom(...FILES);
const id = fc.integer({ min: 1, max: 4 });
const key = fc.constantFrom("one", "two", "three");
const column = fc.constantFrom("x", "__proto__", "a `b`", report.target);
const columns = fc.uniqueArray(column);
const sheet = maybe(fc.constantFrom("May", "June"));
const read = maybe(column.map((name) => ({ types: { [name]: "text" }, missing: ["-200"] })));
const changes = fc.record(
  {
    seed: maybe(fc.nat()),
    read,
    target: maybe(column),
    features: maybe(columns),
    prepare: maybe(
      fc.array(
        fc.string().map((where) => ({ step: "filter", where })),
        { maxLength: 2 },
      ),
    ),
    validation: fc.constantFrom(undefined, "none", { folds: 3, repeats: 2, groupColumn: "x" }),
  },
  { requiredKeys: [] },
);
const experiment = changes.map((keys) => JSON.parse(JSON.stringify(experimentOf(keys))));
const table = fc.record({ name: fc.constantFrom("a", "b"), file });
const join = fc.record({ table: fc.constantFrom("a", "b"), on: fc.tuple(column), read }).map((keys) => ({
  step: "join",
  ...keys,
  columns: [{ summary: "count", name: "rows" }],
}));
const matches = fc.record({ rows: id, matched: id, otherRows: id, otherMatched: id });
const joinKey = fc.record({ on: columns, otherOn: columns, isOtherUnique: fc.boolean(), matches });
const offer = maybe(fc.record({ partner: id, isMain: fc.boolean(), own: joinKey, partners: joinKey }));
const setUp = { key, dataFile: file, testFile: maybe(file), related: maybe(fc.tuple(table)), experiment };
const threshold = maybe(fc.nat(100).map((percent) => ({ value: percent / 100 })));
const model = fc.constantFrom("Linear", "Forest");
const backend = fc.constantFrom("auto", "cpu");
const misfit = maybe(fc.record({ lacking: columns, droppedReading: fc.boolean() }));

const ARGUMENTS = {
  putFile: [
    fc.record({ id: maybe(id), file, sheet, experiment, misfit, offer }),
    fc.record({ opens: fc.boolean(), endsWait: fc.boolean() }),
  ],
  openSheet: [id, sheet, sheet, experiment],
  removeFile: [id],
  setReading: [id, read, sheet],
  editExperiment: [changes],
  chooseTarget: [column],
  chooseAnswer: [fc.constantFrom(undefined, "similar", { later: "x" }, { new: "x" })],
  applyRemedy: [id, fc.constantFrom({ append: { exclude: ["x"] } }, { read: { dayFirst: { x: true } } })],
  setWaiting: [maybe(experiment)],
  keepSetUp: [columns],
  startAfresh: [],
  setTestFile: [id, maybe(file)],
  setSecondFile: [id, maybe(fc.record({ file, filled: columns, absent: columns, suspects: columns }))],
  editWithTable: [join.map((step) => ({ prepare: [step] })), table],
  join: [id, fc.nat(1), join, file, id],
  swapOffer: [id],
  declineOffer: [id],
  chooseJob: [fc.constantFrom("predict", "forecast", "clusters", "outliers")],
  editClusters: [fc.record({ count: id.map((one) => one + 2) })],
  setDiscovery: [
    id,
    fc.record({
      dataFile: file,
      experiment: experiment.map((one) => ({ ...one, task: "clusters" })),
      packed: fc.constant(packed),
    }),
  ],
  editForecast: [fc.record({ horizon: id })],
  setFutureFile: [id, maybe(file)],
  setForecast: [id, fc.record({ dataFile: file, experiment, packed: fc.constant(packed) })],
  setSqlText: [fc.string({ unit: "binary" })],
  restoreRun: [key, sheet],
  removeRun: [key],
  discardUnfinished: [key],
  setThreshold: [key, model, threshold],
  setThresholdAndRule: [
    fc.record({ ...setUp, report: fc.constant(report) }),
    model,
    threshold,
    fc.constantFrom(undefined, "f1", { share: 0.05 }),
  ],
  setLoadedModel: [file],
  showFile: [id],
  explore: [fc.record({ raw: fc.boolean(), column })],
  trackRun: [fc.record({ ...setUp, backend, checkpoints: fc.subarray([new Blob(["1"]), new Blob(["22"])]) })],
  forgetRun: [key],
  addRun: [
    fc
      .record({ ...setUp, seconds: fc.nat() })
      .map((run) => ({ ...run, started: "2026-01-02T03:04:05.000Z", thresholds: [], packed, results })),
  ],
  setPacked: [key, fc.constant(packed)],
  pickModel: [maybe(model)],
  pickLoadedModel: [],
  chooseBackend: [backend],
  setName: [fc.string({ minLength: 1 })],
};

const actionsOf = (...kinds) =>
  kinds.flatMap((kind) =>
    Object.entries(ACTIONS[kind]).map(([name, action]) =>
      fc.tuple(fc.tuple(...ARGUMENTS[name]), maybe(fc.nat(1))).map(([args, mark]) => ({
        name,
        args,
        kind,
        change: (project) => action(project, ...args),
        mark,
      })),
    ),
  );
const travels = [undone, redone].map((travel) => fc.constant({ travel }));
const sequenceOf = (...steps) => fc.array(fc.oneof(...steps), { maxLength: 40, size: "max" });

const apply = (timeline, { travel, kind, change, mark }) =>
  travel ? travel(timeline) : advance(timeline, kind, change, mark);
const after = (project, steps) => steps.reduce(apply, timelineOf(project));
const undoAll = (timeline) => (timeline.past.length > 0 ? undoAll(undone(timeline)) : timeline);

const ONE_FILE = ACTIONS.edit.putFile(NO_PROJECT, { file: FILES[0], experiment: experimentOf({}) });
const everything = actionsOf("edit", "move", "event");
const anyProject = sequenceOf(...everything).map((steps) => after(ONE_FILE, steps).project);

/** `toEqual` takes any two files for equal. */
const comparable = (project) =>
  JSON.parse(
    JSON.stringify(project, (key, value) => {
      if (key === "results") return [value.report.winner, [...value.evaluations.keys()]];
      return value instanceof Blob ? [keyOf(value), value.size, value.name, value.lastModified] : value;
    }),
  );

const check = (...property) => fc.assert(fc.asyncProperty(...property), { seed: 13, numRuns: 150 });

test("after any actions, saving and restoring gives the same document", () =>
  check(sequenceOf(...everything, ...travels), async (steps) => {
    const { project } = after(ONE_FILE, steps);
    const { text, parts } = writeRecord(project);
    const restored = await openProject(text, parts, {});
    keepKeys(restored.parts);
    expect(comparable(restored.project)).toEqual(comparable(project));
  }));

test("undoing any actions gives the first document, and redoing them the last", () =>
  check(anyProject, sequenceOf(...actionsOf("edit", "move")), async (first, steps) => {
    const before = comparable(first);
    const last = after(first, steps);
    const start = undoAll(last);
    expect(comparable(start.project)).toEqual(before);
    expect(last.past.reduce(redone, start).project).toBe(last.project);
  }));

test("undoing everything leaves only what happened meanwhile, such as the runs that ended", () =>
  check(anyProject, sequenceOf(...everything, ...travels), async (first, steps) => {
    const expected = steps
      .filter(({ kind }) => kind === "event")
      .reduce((project, { change }) => change(project), first);
    expect(comparable(undoAll(after(first, steps)).project)).toEqual(comparable(expected));
  }));

test("taking over keeps both tabs' runs, and Undo leads to this tab's set-up", () => {
  const run = (key) => ({ key, dataFile: FILES[0], experiment: experimentOf({}), thresholds: [] });
  const { addRun, trackRun } = ACTIONS.event;
  const base = addRun(addRun(ONE_FILE, run("shared")), run("removed"));
  const own = ACTIONS.edit.chooseTarget(addRun(base, run("own")), "x");
  // It was still going when the other tab took the project.
  const stored = trackRun(addRun(ACTIONS.edit.removeRun(base, "removed"), run("other")), run("own"));
  const state = ({ project }) => [
    project.files[0].experiment.target,
    project.runs.map(({ key, number }) => `${number} ${key}`),
  ];
  const timeline = takenOver(own, base, stored);
  expect(state(timeline)).toEqual([undefined, ["4 own", "3 other", "1 shared"]]);
  expect(timeline.project.unfinished).toEqual([]);
  expect(state(undone(timeline))).toEqual(["x", ["4 own", "3 other", "1 shared"]]);
});
