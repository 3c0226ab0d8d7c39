/** The open file's tables. Each is undefined until the engine holds it, read as the document says. */
import { useMemo } from "react";
import type { TableSummary } from "../../../src/worker/api.ts";
import { futureFileOf, setUpOf, testFileOf } from "../project/document.ts";
import { currentEntry, useEntry } from "../project/store.ts";
import { futureTableOf, held, tablesOf, useDerived } from "./cache.ts";

export function openTables() {
  const entry = currentEntry();
  return entry && tablesOf(setUpOf(entry));
}

export function openFuture() {
  const entry = currentEntry();
  const file = entry && futureFileOf(entry);
  return file && futureTableOf(openTables()!.data, file);
}

export const openTable = () => held(openTables()?.data);

export const useTable = () => useDerived(openTable);
export const useTestTable = () => useDerived(() => held(openTables()?.test));

export function useTestFile(): File | undefined {
  const entry = useEntry();
  return entry && testFileOf(entry);
}

export interface DataFile {
  name: string;
  table: TableSummary;
}

export function useData(): DataFile | undefined {
  const [name, table] = [useEntry()?.file.name, useTable()];
  return useMemo(() => (name !== undefined && table ? { name, table } : undefined), [name, table]);
}
