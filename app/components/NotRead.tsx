import { FileX } from "lucide-react";
import { inPageWords } from "../../src/present/page-words.ts";
import { slotOf, useCache } from "../state/engine/cache.ts";
import { loadAgain } from "../state/engine/jobs.ts";
import { openTables } from "../state/engine/open-tables.ts";
import { useEntry } from "../state/project/store.ts";
import { useView } from "../state/view/view.ts";
import { Button } from "./Button.tsx";
import { Busy, EmptyState } from "./EmptyState.tsx";

/** In place of a screen whose table the engine does not hold. */
export function NotRead() {
  const name = useEntry()?.file.name;
  const isHalted = useView((state) => state.recovery === "halted");
  const data = openTables()?.data;
  const error = useCache(() => data && slotOf(data)?.error);
  if (!data || isHalted) return null;
  if (error === undefined) return <Busy>Opening the table…</Busy>;
  return (
    <EmptyState
      icon={<FileX />}
      title={`${name} is not read`}
      actions={<Button onClick={() => loadAgain(data)}>Read it again</Button>}
    >
      {inPageWords(error)} Its set-up and the results are kept.
    </EmptyState>
  );
}
