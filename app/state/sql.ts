/** The SQL console: its text and its last result. None of it is part of the experiment. */
import { create } from "zustand";
import type { SqlResult, SqlSource, TableSummary } from "../../src/worker/api.ts";
import { engine } from "../../src/worker/client.ts";
import { messageOf } from "../../src/worker/schemas.ts";
import { perform } from "./activity.ts";
import { openWith } from "./data-file.ts";
import { addOtherFile, isSameFile, useOtherFiles } from "./other-files.ts";
import { BLANK, useWorkspace } from "./workspace.ts";

interface Console {
  /** Absent until the user types. */
  text?: string;
  running: boolean;
  /** The last one with rows. It stays through errors and stops. */
  result?: SqlResult & { table: TableSummary };
  /** What became of the last query, if it gave no rows. */
  outcome?: { failed: boolean; message: string };
  /** Goes up when the tables should be listed again: any query may have made or dropped one. */
  listings: number;
}

export const useSql = create<Console>(() => ({ running: false, listings: 0 }));

export const setSqlText = (text: string) => useSql.setState({ text });

export const listAgain = () => useSql.setState(({ listings }) => ({ listings: listings + 1 }));

let stopping = false;

export async function runSql(sql: string, sources: SqlSource[]): Promise<void> {
  if (useSql.getState().running) return;
  stopping = false;
  useSql.setState({ running: true, outcome: undefined });
  try {
    const { table, notices, seconds } = await engine.sqlQuery(sql, sources);
    if (table) {
      const before = useSql.getState().result;
      useSql.setState({ result: { table, notices, seconds } });
      if (before) await engine.release(before.table.id);
    } else {
      const message = notices[0]?.message ?? "Done. The statement gives no rows.";
      useSql.setState({ outcome: { failed: false, message } });
    }
  } catch (error) {
    useSql.setState({ outcome: { failed: !stopping, message: messageOf(error) } });
  }
  useSql.setState({ running: false });
  // Listing loads the tables, which may be the very thing that was stopped.
  if (!stopping) listAgain();
}

export function stopSql(): void {
  stopping = true;
  void engine.sqlStop();
}

/** Reads it once now, so that a bad file is refused at once. */
export function addSqlFile(file: File): Promise<void> {
  return perform(
    { busy: `Reading ${file.name}`, failed: `Could not add ${file.name}` },
    async (onProgress) => {
      if (useOtherFiles.getState().some((other) => isSameFile(other.file, file))) return;
      const { id } = await engine.open(file, undefined, onProgress);
      addOtherFile({ file, experiment: { ...BLANK, data: file.name } });
      await engine.release(id);
    },
  );
}

function freeResultName(): string {
  const taken = [
    useWorkspace.getState().data?.name,
    ...useOtherFiles.getState().map(({ file }) => file.name),
  ];
  let name = "result.csv";
  for (let copy = 2; taken.includes(name); copy++) name = `result-${copy}.csv`;
  return name;
}

export function openResultAsData({ id }: TableSummary): Promise<void> {
  return perform({ busy: "Opening the result", failed: "Could not open the result" }, async (onProgress) => {
    const { csv, read } = await engine.asDataFile(id);
    await openWith(new File([csv], freeResultName()), { ...BLANK, read }, onProgress);
  });
}
