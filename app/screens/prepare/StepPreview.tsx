import { Download, Square } from "lucide-react";
import { useEffect, useState } from "react";
import type { Step } from "../../../src/prepare/step.ts";
import { lineageOf } from "../../../src/present/steps.ts";
import type { TableSummary } from "../../../src/worker/api.ts";
import { count } from "../../../src/worker/declarations.ts";
import { Button } from "../../components/Button.tsx";
import { Heading } from "../../components/Card.tsx";
import { Spinner } from "../../components/EmptyState.tsx";
import { Problem } from "../../components/Notices.tsx";
import { DataTable } from "../../components/table/DataTable.tsx";
import { downloadTable } from "../../state/files/downloads.ts";
import { fileStem } from "../../state/project/document.ts";
import layout from "../../styles/layout.module.css";
import styles from "./prepare.module.css";

/** Quicker work shows no sign of itself. */
const PATIENCE_MS = 500;

function Working({ onStop }: { onStop: () => void }) {
  const [slow, setSlow] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setSlow(true), PATIENCE_MS);
    return () => clearTimeout(timer);
  }, []);
  if (!slow) return null;
  return (
    <>
      <span role="status" className={layout.row}>
        <Spinner />
        Working…
      </span>
      <Button onClick={onStop}>
        <Square />
        Interrupt
      </Button>
    </>
  );
}

function columnsTouched(step: Step, names: string[]): string[] {
  const { reads, makes, renames, gathers } = lineageOf(step, names);
  const gathered = gathers?.columns.map(({ name }) => name) ?? [];
  const touched = new Set([...reads, ...makes, ...gathered, ...renames.map(({ to }) => to)]);
  return names.filter((name) => touched.has(name));
}

interface PreviewProps {
  title: string;
  table: TableSummary;
  /** Its columns are shown first. */
  step?: Step;
  error?: string;
  busy: boolean;
  onStop: () => void;
  canDownload: boolean;
  fileName: string;
}

export function StepPreview({
  title,
  table,
  step,
  error,
  busy,
  onStop,
  canDownload,
  fileName,
}: PreviewProps) {
  const names = table.columns.map(({ name }) => name);
  const touched = step ? columnsTouched(step, names) : [];
  const present = touched.length < names.length ? touched : [];
  const sizes = [count(table.rowCount, "row"), count(table.columns.length, "column")];
  if (present.length > 0) sizes.push("the step's own come first");
  return (
    <section className={styles.preview} aria-busy={busy}>
      <Heading
        title={title}
        note={sizes.join(" · ")}
        actions={
          <>
            {busy && <Working onStop={onStop} />}
            <Button
              aria-label="Download the prepared table"
              disabled={busy || !canDownload}
              onClick={() => downloadTable(table.id, `${fileStem(fileName)}-prepared.csv`)}
            >
              <Download />
              Download
            </Button>
          </>
        }
      />
      {error !== undefined && <Problem>{error}</Problem>}
      <DataTable
        key={present.join()}
        label="Preview"
        table={table}
        marked={(name) => present.includes(name)}
        markedFirst
      />
    </section>
  );
}
