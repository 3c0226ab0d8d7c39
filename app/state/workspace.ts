/** The open data file and the experiment: the one document that every screen edits. */
import { create } from "zustand";
import type { Experiment } from "../../src/experiment/schema.ts";
import type { TableSummary } from "../../src/worker/api.ts";
import { engine } from "../../src/worker/client.ts";
import { perform } from "./activity.ts";
import { goTo } from "./navigation.ts";

export interface DataFile {
  name: string;
  table: TableSummary;
}

interface Workspace {
  data?: DataFile;
  experiment: Experiment;
}

const BLANK: Experiment = { format: "tabfit-experiment", version: 1 };

export const useWorkspace = create<Workspace>(() => ({ experiment: BLANK }));

/** The only way that screens change the experiment. A key set to undefined goes back to its default. */
export function editExperiment(changes: Partial<Experiment>): void {
  useWorkspace.setState(({ experiment }) => {
    const edited = { ...experiment, ...changes };
    for (const key of Object.keys(changes) as (keyof Experiment)[]) {
      if (edited[key] === undefined) delete edited[key];
    }
    return { experiment: edited };
  });
}

/** Forgets the choices that made sense only for the target before. */
export function chooseTarget(target: string): void {
  const { features, categorical } = useWorkspace.getState().experiment;
  const others = (names?: string[]) => names?.filter((name) => name !== target);
  editExperiment({
    target,
    task: undefined,
    positive: undefined,
    metric: undefined,
    features: others(features),
    categorical: others(categorical),
  });
}

function hasColumnsOf(table: TableSummary, other: TableSummary): boolean {
  const names = new Set(table.columns.map(({ name }) => name));
  return other.columns.every(({ name }) => names.has(name));
}

/** The experiment carries over to a file that has the same columns. Results stay until the next run. */
export function openData(file: File): Promise<void> {
  return perform(
    { busy: `Reading ${file.name}`, failed: `Could not open ${file.name}` },
    async (onProgress) => {
      const table = await engine.open(file, undefined, onProgress);
      const { data: before, experiment } = useWorkspace.getState();
      const kept = before && hasColumnsOf(table, before.table) ? experiment : BLANK;
      useWorkspace.setState({ data: { name: file.name, table }, experiment: { ...kept, data: file.name } });
      goTo("data");
      if (before) await engine.release(before.table.id);
    },
  );
}
