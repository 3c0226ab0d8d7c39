/** What the engine holds for the document. Each thing is known by all that it is made from, so none can go stale. */
import { useSyncExternalStore } from "react";
import { create } from "zustand";
import type { DiscoveryReport } from "../../../src/discover/report.ts";
import type { Report } from "../../../src/experiment/results/report.ts";
import type { Experiment } from "../../../src/experiment/spec/schema.ts";
import type { ReadOptions } from "../../../src/io/read-options.ts";
import { keyOf } from "../../../src/storage/client.ts";
import type { ProjectRun, SetUp } from "../../../src/storage/project.ts";
import type {
  DiscoveryReview,
  ForecastReview,
  ModelSummary,
  OpenForecast,
  PreparedSummary,
  TableSummary,
  TabReview,
} from "../../../src/worker/api.ts";
import { engine } from "../../../src/worker/client.ts";
import { messageOf, orNothing } from "../../../src/worker/declarations.ts";
import { readingOf } from "../project/related.ts";
import { useTimeline } from "../project/store.ts";
import { stoppable, type OnProgress, type Words } from "../view/activity.ts";
import { useView } from "../view/view.ts";

interface Handle {
  id: string;
}

export interface Resource<Value extends Handle = Handle> {
  key: string;
  words: Words;
  load(onProgress?: OnProgress): Promise<Value>;
}

interface Slot {
  loading: Promise<Handle>;
  value?: Handle;
  error?: string;
}

export interface Preview {
  /** Present when the experiment has steps. If one fails, this is what the steps before it left. */
  prepared?: PreparedSummary;
  /** The `recipeKey` that `prepared` is for. */
  preparedFor?: string;
  /** The last one for this table and target, so that the forms stay up while an edit is checked. */
  review?: TabReview;
  /** In its place, for a forecast. */
  forecast?: ForecastReview;
  /** Or for groups or unusual rows. */
  discovery?: DiscoveryReview;
  /** Why the experiment cannot run. */
  problem?: string;
  /** The experiment that `problem` is about. */
  checked?: Experiment;
}

export const useCache = create<{ slots: ReadonlyMap<string, Slot>; preview: Preview }>(() => ({
  slots: new Map(),
  preview: {},
}));

function subscribe(onChange: () => void) {
  const ends = [useTimeline, useCache, useView].map((store) => store.subscribe(onChange));
  return () => ends.forEach((end) => end());
}

/** Follows anything that is worked out from the document, the cache and the view. It must not be made anew each time. */
export const useDerived = <Value>(derive: () => Value) => useSyncExternalStore(subscribe, derive);

export const slotOf = ({ key }: Resource) => useCache.getState().slots.get(key);

/** Undefined unless the engine has it now. */
export const held = <Value extends Handle>(resource: Resource<Value> | undefined) =>
  resource && (slotOf(resource)?.value as Value | undefined);

const setSlot = ({ key }: Resource, slot: Slot) =>
  useCache.setState(({ slots }) => ({ slots: new Map(slots).set(key, slot) }));

/** For what the engine has made already. */
export const keep = <Value extends Handle>(resource: Resource<Value>, value: Value) =>
  setSlot(resource, { loading: Promise.resolve(value), value });

/** Loads it unless it is held or on its way. What the document does not need is let go when the job ends. */
export function hold<Value extends Handle>(
  resource: Resource<Value>,
  onProgress?: OnProgress,
): Promise<Value> {
  const known = slotOf(resource);
  if (known && known.error === undefined) return known.loading as Promise<Value>;
  const loading = resource.load(onProgress);
  const isWanted = () => slotOf(resource)?.loading === loading;
  setSlot(resource, { loading });
  loading.then(
    (value) => (isWanted() ? setSlot(resource, { loading, value }) : engine.release(value.id)),
    (error: unknown) => isWanted() && setSlot(resource, { loading, error: messageOf(error) }),
  );
  return loading;
}

export function releaseAllBut(kept: readonly Resource[]): void {
  const all = [...useCache.getState().slots];
  const gone = all.filter(([key]) => !kept.some((resource) => resource.key === key));
  if (gone.length > 0) useCache.setState({ slots: new Map(all.filter((slot) => !gone.includes(slot))) });
  for (const [, { value }] of gone) if (value) void engine.release(value.id);
}

export const reading = ({ name }: File): Words => ({
  busy: `Reading ${name}`,
  failed: `Could not open ${name}`,
});

export const tableOf = (file: File, read: ReadOptions = {}): Resource<TableSummary> => ({
  key: JSON.stringify([keyOf(file), read]),
  words: reading(file),
  load: (onProgress) => stoppable(engine.open(file, read, onProgress)),
});

/** A test file is read as the data is. */
export const testTableOf = (data: Resource<TableSummary>, file: File): Resource<TableSummary> => ({
  key: `${keyOf(file)} as ${data.key}`,
  words: reading(file),
  load: async () => stoppable(engine.openTest((await hold(data)).id, file)),
});

export const futureTableOf = (data: Resource<TableSummary>, file: File): Resource<TableSummary> => ({
  key: `${keyOf(file)} after ${data.key}`,
  words: reading(file),
  load: async () => stoppable(engine.openFuture((await hold(data)).id, file)),
});

export const forecastIn = (packed: Blob): Resource<OpenForecast> => ({
  key: keyOf(packed),
  words: { busy: "Loading the forecast", failed: "Could not load the forecast" },
  load: () => engine.openForecast(packed),
});

export const discoveryIn = (packed: Blob): Resource<{ id: string; report: DiscoveryReport }> => ({
  key: keyOf(packed),
  words: { busy: "Loading the results", failed: "Could not load the results" },
  load: () => engine.openDiscovery(packed),
});

/** The data's own table, then those that its steps join. */
export const partsOf = ({ dataFile, related = [], experiment }: SetUp) => [
  tableOf(dataFile, experiment.read),
  ...related.map(({ name, file }) => tableOf(file, readingOf(experiment, name))),
];

/** With the tables that its steps join. One that cannot be read is left out, for its step to miss. */
export function dataOf(setUp: SetUp): Resource<TableSummary> {
  const [[own, ...others], names] = [partsOf(setUp), setUp.related?.map(({ name }) => name)];
  if (!names) return own;
  return {
    key: JSON.stringify([own.key, names, others.map(({ key }) => key)]),
    words: own.words,
    async load(onProgress) {
      const { id } = await hold(own, onProgress);
      const tables = [];
      for (const [at, other] of others.entries()) {
        const table = await hold(other, onProgress).catch(orNothing);
        if (table) tables.push({ name: names[at], id: table.id });
      }
      return engine.relate(id, tables);
    },
  };
}

export function tablesOf(setUp: SetUp) {
  const data = dataOf(setUp);
  return { data, test: setUp.testFile && testTableOf(data, setUp.testFile) };
}

/** The ids of the data's table and the test file's. */
export async function holdTables(
  setUp: SetUp,
  onProgress?: OnProgress,
): Promise<[string, string | undefined]> {
  const { data, test } = tablesOf(setUp);
  return [(await hold(data, onProgress)).id, test && (await hold(test)).id];
}

/** A run's rows and models. */
export const modelsOf = (
  run: SetUp & Pick<ProjectRun, "key" | "number" | "packed">,
): Resource<{ id: string; report: Report }> => ({
  key: run.key,
  words: { busy: `Loading run ${run.number}`, failed: `Could not load the models of run ${run.number}` },
  async load(onProgress) {
    if (!run.packed)
      throw new Error("They were not saved. Train again: the same set-up gives the same models.");
    // Its models and charts need no data, which may no longer be readable.
    const [data, test] = await holdTables(run, onProgress).catch((error: Error) =>
      error.name === "InputError" ? [] : Promise.reject(error),
    );
    return engine.unpackRun(run.packed, data, test);
  },
});

export const modelIn = (file: File): Resource<ModelSummary> => ({
  key: keyOf(file),
  words: { busy: `Loading ${file.name}`, failed: `Could not load ${file.name}` },
  load: () => engine.loadModel(file),
});
