import { ChevronRight, FolderOpen, X } from "lucide-react";
import { useState } from "react";
import { inPageWords } from "../../../src/present/page-words.ts";
import type { SqlTable } from "../../../src/sql/session.ts";
import { count } from "../../../src/worker/declarations.ts";
import { Button, onFirstClick } from "../../components/Button.tsx";
import { showFile } from "../../state/files/data-files.ts";
import { act, useProject } from "../../state/project/store.ts";
import type { Source } from "../../state/sql/sources.ts";
import layout from "../../styles/layout.module.css";
import { OtherSheets } from "./OtherSheets.tsx";
import styles from "./sql.module.css";

interface EntryProps {
  table: SqlTable;
  source?: Source;
  startsOpen: boolean;
  onInsert: (text: string) => void;
}

function describe({ rowCount }: SqlTable, source?: Source): string {
  if (!source) return "Made by a query";
  const origin = source.prepare ? `after ${count(source.prepare.length, "step")}` : source.file.name;
  return rowCount === undefined ? origin : `${count(rowCount, "row")} · ${origin}`;
}

function Entry({ table, source, startsOpen, onInsert }: EntryProps) {
  const [open, setOpen] = useState(startsOpen);
  const other = useProject(({ open }) => (source?.entry.id === open ? undefined : source?.entry));
  const isFirstSheet = useProject(
    ({ files }) =>
      source?.entry.sheet !== undefined &&
      !source.prepare &&
      files.find(({ file }) => file === source.file) === source.entry,
  );
  const { name, spelling, columns, problem } = table;
  const note = describe(table, source);
  return (
    <li aria-label={name}>
      <div className={styles.entry}>
        <Button
          look="quiet"
          aria-label={`Columns of ${name}`}
          aria-expanded={open}
          onClick={() => setOpen(!open)}
        >
          <ChevronRight />
        </Button>
        <button
          type="button"
          className={styles.tableName}
          title={`${name}: ${note}`}
          onClick={() => onInsert(spelling)}
        >
          <strong className={layout.truncate}>{name}</strong>
          <small className={layout.truncate}>{note}</small>
        </button>
        {other && !source?.prepare && (
          <>
            <Button look="quiet" aria-label={`Work on ${name}`} onClick={() => showFile(other, "data")}>
              <FolderOpen />
            </Button>
            <Button
              look="quiet"
              aria-label={`Remove ${name}`}
              onClick={onFirstClick(() => act.removeFile(other.id))}
            >
              <X />
            </Button>
          </>
        )}
      </div>
      {isFirstSheet && <OtherSheets entry={source!.entry} />}
      {problem !== undefined && <small className={styles.tableProblem}>{inPageWords(problem)}</small>}
      {open && (
        <ul className={styles.columns}>
          {columns.map((column) => (
            <li key={column.name}>
              <button type="button" title={column.name} onClick={() => onInsert(column.spelling)}>
                <span className={layout.truncate}>{column.name}</span>
                <code className={layout.truncate}>{column.type}</code>
              </button>
            </li>
          ))}
        </ul>
      )}
    </li>
  );
}

interface TableListProps {
  tables: readonly SqlTable[];
  sources: readonly Source[];
  onInsert: (text: string) => void;
}

/** A click on a name writes it into the query. */
export function TableList({ tables, sources, onInsert }: TableListProps) {
  return (
    <ul aria-label="Tables" className={styles.tables}>
      {tables.map((table, index) => (
        <Entry
          key={table.name}
          table={table}
          source={sources.find(({ name }) => name === table.name)}
          startsOpen={index === 0 && sources.length <= 2}
          onInsert={onInsert}
        />
      ))}
    </ul>
  );
}
