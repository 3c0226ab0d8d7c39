import { Download, X } from "lucide-react";
import { useCallback, useEffect, useId, useRef } from "react";
import type { ChartPart } from "../../../../src/experiment/error-rows.ts";
import { engine } from "../../../../src/worker/client.ts";
import { count } from "../../../../src/worker/schemas.ts";
import { Button } from "../../../components/Button.tsx";
import { Heading } from "../../../components/Card.tsx";
import { Busy } from "../../../components/EmptyState.tsx";
import { Problem } from "../../../components/Notices.tsx";
import { DataTable } from "../../../components/table/DataTable.tsx";
import { downloadTable, isOutput } from "../../../state/prediction.ts";
import type { Run } from "../../../state/run.ts";
import { useHeld } from "../../../state/use-query.ts";
import { openWhatIf } from "../../../state/what-if.ts";
import styles from "./decide.module.css";

export interface RowRequest {
  title: string;
  choice: ChartPart;
  threshold?: number;
}

/** Absent where the engine no longer has the rows. */
export type ShowRows = ((request: RowRequest) => void) | undefined;

interface RowsDialogProps {
  run: Run;
  model: string;
  request: RowRequest;
  onClose: () => void;
}

export function RowsDialog({ run, model, request: { title, choice, threshold }, onClose }: RowsDialogProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => dialog.current?.showModal(), []);
  const { value: table, error } = useHeld(
    useCallback(
      () => engine.chosenRows(run.id, model, choice, threshold),
      [run.id, model, choice, threshold],
    ),
  );
  const source = run.evaluations.get(model)?.source;
  const at = threshold === undefined ? "" : `, at a threshold of ${threshold}`;
  return (
    <dialog
      ref={dialog}
      className={styles.dialog}
      data-short={"points" in choice || undefined}
      aria-labelledby={id}
      onClose={onClose}
    >
      <Heading
        id={id}
        title={title}
        note={
          table &&
          `${count(table.rowCount, `${source} row`)}${at}. Click a row's number to see why it got its prediction.`
        }
        actions={
          <>
            <Button
              disabled={!table}
              onClick={() => downloadTable(table!.id, `${run.report.target}-rows.csv`)}
            >
              <Download />
              Download these rows
            </Button>
            <Button look="quiet" aria-label="Close" onClick={() => dialog.current?.close()}>
              <X />
            </Button>
          </>
        }
      />
      {error !== undefined ? (
        <Problem>{error}</Problem>
      ) : table ? (
        <DataTable
          label="Chosen rows"
          table={table}
          marked={isOutput}
          rowAction={{
            title: "Open in What if",
            run: (row) => openWhatIf(run.id, { planRow: table.planRows[row] }),
          }}
        />
      ) : (
        <Busy>Finding the rows…</Busy>
      )}
    </dialog>
  );
}
