/** A file of test rows, in place of the experiment's split. It is read as the data was, so it goes with the data. */
import { engine } from "../../src/worker/client.ts";
import { perform } from "./activity.ts";
import { stoppable } from "./stop-reading.ts";
import { useWorkspace } from "./workspace.ts";

/** Call it inside `perform`. */
export async function readTestFile(file: File): Promise<void> {
  const { data } = useWorkspace.getState();
  if (data)
    useWorkspace.setState({ test: { file, table: await stoppable(engine.openTest(data.table.id, file)) } });
}

export const openTestFile = (file: File) =>
  perform({ busy: `Reading ${file.name}`, failed: `Could not open ${file.name}` }, () => readTestFile(file));

export const closeTestFile = () => useWorkspace.setState({ test: undefined });

useWorkspace.subscribe((now, before) => {
  if (before.test && now.test !== before.test) void engine.release(before.test.table.id);
  else if (now.test && now.data !== before.data) closeTestFile();
});
