/** What follows from the data and the experiment before any run. It keeps itself up to date. */
import { create } from "zustand";
import type { Review } from "../../src/experiment/review.ts";
import type { Experiment } from "../../src/experiment/schema.ts";
import type { PreparedSummary, TableSummary } from "../../src/worker/api.ts";
import { engine } from "../../src/worker/client.ts";
import { messageOf } from "../../src/worker/schemas.ts";
import { useWorkspace, type DataFile } from "./workspace.ts";

interface Preview {
  /** Present when the experiment has steps. */
  prepared?: PreparedSummary;
  /** The last one for this table and target, so that the forms stay up while an edit is checked. */
  review?: Review;
  /** Why the experiment cannot run. */
  problem?: string;
  /** The experiment that `problem` is about. */
  checked?: Experiment;
}

/** Lets a burst of keystrokes end before the engine is asked. */
const SETTLE_MS = 120;

export const usePreview = create<Preview>(() => ({}));

/** The table that a run would see. */
export function usePreparedTable(): TableSummary | undefined {
  const read = useWorkspace((state) => state.data?.table);
  return usePreview((state) => state.prepared) ?? read;
}

let preparedKey = "";

async function prepare({ table }: DataFile, { prepare: steps, seed }: Experiment): Promise<void> {
  const key = JSON.stringify([table.id, steps, seed]);
  if (key === preparedKey) return;
  const prepared = steps?.length ? await engine.prepare(table.id, steps, seed) : undefined;
  const before = usePreview.getState().prepared;
  preparedKey = key;
  usePreview.setState({ prepared });
  if (before) await engine.release(before.id);
}

async function check(data: DataFile, experiment: Experiment): Promise<Preview> {
  let problem: string | undefined;
  try {
    await prepare(data, experiment);
    if (experiment.target === undefined) return { problem };
    const review = await engine.review(data.table.id, experiment);
    problem = review.problem;
    if (review.columns.length > 0) return { review, problem };
  } catch (error) {
    problem = messageOf(error);
  }
  // The forms must stay up to put the problem right, so they fall back on a review without the faulty settings.
  const { format, version, prepare: steps, target } = experiment;
  const review =
    usePreview.getState().review ??
    (await engine.review(data.table.id, { format, version, prepare: steps, target }).catch(() => undefined));
  return { review, problem };
}

let checking = false;

/** One request at a time, and only the newest edit waits. */
async function catchUp(): Promise<void> {
  if (checking) return;
  checking = true;
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
    const workspace = useWorkspace.getState();
    const outcome = workspace.data && (await check(workspace.data, workspace.experiment));
    if (workspace !== useWorkspace.getState()) continue;
    usePreview.setState({ ...outcome, checked: workspace.experiment });
    break;
  }
  checking = false;
}

useWorkspace.subscribe((now, before) => {
  if (now.data !== before.data || now.experiment.target !== before.experiment.target) {
    usePreview.setState({ review: undefined, problem: undefined });
  }
  void catchUp();
});
