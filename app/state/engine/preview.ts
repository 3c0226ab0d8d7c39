/** What follows from the data and the experiment before any run. It keeps itself up to date. */
import type { Experiment } from "../../../src/experiment/spec/schema.ts";
import type { PreparedSummary, TableSummary, TabReview } from "../../../src/worker/api.ts";
import { engine } from "../../../src/worker/client.ts";
import { messageOf } from "../../../src/worker/declarations.ts";
import { targetOf } from "../experiment/formula.ts";
import { isAsked, jobOf } from "../experiment/job.ts";
import { BLANK } from "../project/document.ts";
import { currentExperiment, useTimeline } from "../project/store.ts";
import { slotOf, useCache, useDerived, type Preview } from "./cache.ts";
import { openFuture, openTable, openTables } from "./open-tables.ts";

/** Lets a burst of keystrokes end before the engine is asked. */
const SETTLE_MS = 120;
export const EXPERIMENT_LANE = "experiment";

export const preview = () => useCache.getState().preview;
export const usePreview = () => useCache(preview);
const show = (changes: Preview) => useCache.setState({ preview: { ...preview(), ...changes } });

/** The table that a run would see. */
export const usePreparedTable = () =>
  useDerived<TableSummary | undefined>(() => preview().prepared ?? openTable());

/** All that a prepared table depends on. */
export const recipeKey = (
  { id }: TableSummary,
  { prepare = [], seed }: Pick<Experiment, "prepare" | "seed">,
) => JSON.stringify([id, prepare, seed]);

let preparing: { key: string; done: Promise<void> } | undefined;

async function replacePrepared(key: string, table: TableSummary, { prepare: steps = [], seed }: Experiment) {
  let prepared: PreparedSummary | undefined;
  if (steps.length > 0) prepared = await engine.prepare(table.id, steps, seed, EXPERIMENT_LANE);
  else await engine.cancel(EXPERIMENT_LANE);
  const isNewest = preparing?.key === key;
  const unwanted = isNewest ? preview().prepared : prepared;
  if (isNewest) show({ prepared, preparedFor: key });
  if (unwanted) await engine.release(unwanted.id);
}

/** An edit of the steps cancels the work under way; any other edit waits for it. */
function prepare(table: TableSummary, experiment: Experiment): Promise<void> {
  const key = recipeKey(table, experiment);
  if (preparing?.key !== key) preparing = { key, done: replacePrepared(key, table, experiment) };
  return preparing.done;
}

/** The forms must be up to put a problem right, so they fall back on a review without the settings that can fail. */
function plainReview(table: TableSummary, experiment: Experiment): Promise<TabReview | undefined> {
  const steps = experiment.prepare?.slice(0, preview().prepared?.failure?.index);
  return engine
    .review(table.id, { ...BLANK, prepare: steps, target: targetOf(experiment) })
    .catch(() => undefined);
}

const splitMayRunAway = ({ split = {} }: Experiment) =>
  "testWhere" in split && /rlike|regexp/i.test(split.testWhere);

function currentInputs() {
  const experiment = currentExperiment();
  const second = experiment.forecast ? openFuture() : openTables()?.test;
  const data = openTables()?.data;
  return {
    table: openTable(),
    unread: data && slotOf(data)?.error,
    experiment,
    second: second && slotOf(second),
  };
}

/** Those of the newest check. It does not wait for an older one, which may never end. */
let newest = currentInputs();

async function check(table: TableSummary, inputs: typeof newest): Promise<Preview> {
  const { experiment, second } = inputs;
  const isStale = () => inputs !== newest;
  const job = jobOf(experiment);
  let problem: string | undefined;
  try {
    await prepare(table, experiment);
    problem = preview().prepared?.failure?.message;
    if (isStale() || !isAsked(experiment)) return { problem };
    if (job !== "predict" && problem !== undefined) return { problem };
    if (job === "clusters" || job === "outliers") {
      const discovery = await engine.reviewDiscovery(table.id, experiment);
      return { discovery, problem: discovery.problem };
    }
    if (job === "forecast") {
      const forecast = await engine.reviewForecast(table.id, experiment, (await second?.loading)?.id);
      return { forecast, problem: forecast.problem };
    }
    if (!preview().review && splitMayRunAway(experiment)) {
      const review = await plainReview(table, experiment);
      if (isStale()) return {};
      show({ review });
    }
    if (problem === undefined) {
      const review = await engine.review(table.id, experiment, (await second?.loading)?.id);
      problem = review.problem;
      if (review.columns.length > 0) return { review, problem };
    }
  } catch (error) {
    problem = messageOf(error);
  }
  if (job !== "predict") return { problem };
  const earlier = preview().review;
  return { review: earlier || isStale() ? earlier : await plainReview(table, experiment), problem };
}

async function checkSoon(inputs: typeof newest): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
  if (inputs !== newest || !inputs.table) return;
  void engine.cancel("review");
  const outcome = await check(inputs.table, inputs);
  if (inputs === newest) show({ ...outcome, checked: inputs.experiment });
}

/** Goes on from a step that was stopped. */
export function prepareAgain(): void {
  preparing = undefined;
  show({ preparedFor: undefined });
  void checkSoon((newest = currentInputs()));
}

function follow(): void {
  const [before, now] = [newest, currentInputs()];
  const { table, unread, experiment, second } = now;
  const isSameTable = table === before.table && unread === before.unread;
  if (isSameTable && experiment === before.experiment && second === before.second) return;
  void checkSoon((newest = now));
  if (!isSameTable) {
    const { prepared } = preview();
    if (prepared) void engine.release(prepared.id);
    preparing = undefined;
    useCache.setState({ preview: { problem: unread } });
    // A formula is typed in a form that needs the review to stay up.
  } else if (
    (experiment.formula === undefined && experiment.target !== targetOf(before.experiment)) ||
    jobOf(experiment) !== jobOf(before.experiment)
  ) {
    show({ review: undefined, forecast: undefined, discovery: undefined, problem: unread });
  }
}

useTimeline.subscribe(follow);
useCache.subscribe(follow);
