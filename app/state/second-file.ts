/** A file that came with the training file. It is tested on if it has the target, and else scored after the run. */
import { create } from "zustand";
import type { TableSummary } from "../../src/worker/api.ts";
import { engine } from "../../src/worker/client.ts";
import { perform } from "./activity.ts";
import { hasGoal, targetOf } from "./formula.ts";
import { usePrediction } from "./prediction.ts";
import type { Run } from "./run.ts";
import { stoppable } from "./stop-reading.ts";
import { closeTestFile, openTestFile } from "./test-file.ts";
import { chooseTarget, useWorkspace } from "./workspace.ts";

export interface SecondFile {
  file: File;
  dataFile: File;
  /** The data's columns that it lacks or leaves blank. */
  absent: string[];
  /** Those of them that may well be the target. */
  suspects: string[];
  role: "test" | "score";
  /** The headings of a sample submission that came with it. */
  submission?: string[];
  /** The scored file that was on show when it came. */
  shownBefore?: File;
}

export const useSecondFile = create<{ second?: SecondFile }>(() => ({}));

/** A column that is mostly blank in training may be all blank in fewer rows. */
const MOSTLY_FILLED = 0.9;

function compare(data: TableSummary, second: TableSummary): Pick<SecondFile, "absent" | "suspects"> {
  const blanks = new Map(second.columns.map(({ name, missing }) => [name, missing]));
  const absent = data.columns.filter(({ name }) => (blanks.get(name) ?? second.rowCount) === second.rowCount);
  const suspects = absent.filter(
    ({ name, missing }) => !blanks.has(name) || missing <= (1 - MOSTLY_FILLED) * data.rowCount,
  );
  return { absent: absent.map(({ name }) => name), suspects: suspects.map(({ name }) => name) };
}

function roleOf({ absent, suspects }: Pick<SecondFile, "absent" | "suspects">): SecondFile["role"] {
  const { data, experiment } = useWorkspace.getState();
  const target = targetOf(experiment);
  const isInFile = data?.table.columns.some(({ name }) => name === target);
  return (isInFile ? absent.includes(target!) : suspects.length > 0) ? "score" : "test";
}

/** Call it once the training file is open. */
export function openSecondFile(file: File, submission?: string[]): Promise<void> {
  return perform({ busy: `Reading ${file.name}`, failed: `Could not open ${file.name}` }, async () => {
    const { data } = useWorkspace.getState();
    if (!data) return;
    const table = await stoppable(engine.openTest(data.table.id, file));
    const found = compare(data.table, table);
    const { suspects } = found;
    const target = suspects.length === 1 ? suspects[0] : suspects.find((name) => submission?.includes(name));
    if (target !== undefined && !hasGoal(useWorkspace.getState().experiment)) chooseTarget(target);
    const role = roleOf(found);
    if (role === "test") useWorkspace.setState({ test: { file, table } });
    else void engine.release(table.id);
    const shownBefore = usePrediction.getState().scored?.file;
    useSecondFile.setState({
      second: { file, dataFile: data.file, ...found, role, submission, shownBefore },
    });
  });
}

/** The second file, while it waits for this run's model: until it, or any newer file, has been scored. */
export function useWaitingFile(run: Run | undefined): File | undefined {
  const { second } = useSecondFile();
  const shown = usePrediction(({ scored }) => scored?.file);
  const isDue = second?.role === "score" && second.dataFile === run?.dataFile;
  return isDue && (!shown || shown === second.shownBefore) ? second.file : undefined;
}

export const forgetSecondFile = () => useSecondFile.setState({ second: undefined });

useWorkspace.subscribe((now, before) => {
  const { second } = useSecondFile.getState();
  if (!second) return;
  const wasClosed =
    before.test?.file === second.file && now.test?.file !== second.file && now.data === before.data;
  if (now.data?.file !== second.dataFile || (wasClosed && second.role === "test")) return forgetSecondFile();
  const role = roleOf(second);
  if (role === second.role) return;
  useSecondFile.setState({ second: { ...second, role } });
  if (role === "score" && now.test?.file === second.file) closeTestFile();
  if (role === "test" && !now.test) void openTestFile(second.file);
});
