import { ChevronDown, Download, ListFilter } from "lucide-react";
import { useState, type ReactNode } from "react";
import type { Notice } from "../../../src/base/notice.ts";
import type { RowView } from "../../../src/pipeline/row-view.ts";
import { formatCount } from "../../../src/present/format.ts";
import type { DownloadChoice, TableSummary } from "../../../src/worker/api.ts";
import { engine } from "../../../src/worker/client.ts";
import { count } from "../../../src/worker/declarations.ts";
import { Button } from "../../components/Button.tsx";
import { Busy } from "../../components/EmptyState.tsx";
import { ConditionField } from "../../components/expression/ConditionBuilder.tsx";
import { Field, TextInput } from "../../components/fields.tsx";
import { Menu } from "../../components/Menu.tsx";
import { Notices, Problem, Warnings } from "../../components/Notices.tsx";
import { RemedyButton } from "../../components/Remedies.tsx";
import { DataTable } from "../../components/table/DataTable.tsx";
import { HELD, useQuery } from "../../state/engine/use-query.ts";
import { downloadTable } from "../../state/files/downloads.ts";
import { isOutput } from "../../state/runs/prediction.ts";
import layout from "../../styles/layout.module.css";
import { ColumnsDialog } from "./ColumnsDialog.tsx";
import styles from "./predict.module.css";
import { highestFirst, outputsOf, presetsFor, type Subject } from "./presets.ts";
import { nextOrder, topIn, type ViewControl } from "./use-row-view.ts";

export interface RowBrowserProps extends ViewControl {
  label: string;
  /** Follows the number of rows. */
  about: string;
  subject: Subject;
  table: TableSummary;
  /** Where the table has only the first rows of a file: how many that has, and how to download from them all. */
  whole?: { rowCount: number; download: (name: string, choice: DownloadChoice) => void };
  download: { label: string; stem: string; suffix: string; isPrimary?: boolean; sample?: string[] };
  outputsFirst?: boolean;
  /** For each notice that is about some of the rows, those rows. */
  odd?: TableSummary[];
  actions?: ReactNode;
  /** Below the warnings. */
  children?: ReactNode;
}

/** Predicted rows to sort, filter and download. */
export function RowBrowser(props: RowBrowserProps) {
  const { label, about, subject, table, whole, download, outputsFirst, odd = [], settings, change } = props;
  const names = table.columns.map(({ name }) => name);
  const outputs = outputsOf(subject, names);
  const typedTop = topIn(settings.top);
  const top = typedTop || undefined;
  const asked =
    !whole && settings.order && names.includes(settings.order.column) ? settings.order : undefined;
  const where = !whole && settings.filters ? settings.where.trim() : "";
  const view: RowView = { where, top, order: asked ?? (top ? highestFirst(outputs) : undefined) };
  const arranged = useQuery(engine.arrange, [table.id, whole ? {} : view], HELD);
  const error = arranged.stale ? undefined : arranged.error;
  const [picked, setPicked] = useState<TableSummary>();
  const oddShown = odd.find((rows) => rows === picked);

  function toggleFor({ message }: Notice) {
    const rows = odd.find(({ notices }) => notices[0].message === message);
    if (!rows) return null;
    return (
      <RemedyButton onClick={() => setPicked(rows === oddShown ? undefined : rows)}>
        {rows === oddShown ? "Show all rows" : "Show these rows"}
      </RemedyButton>
    );
  }
  function save(suffix: string, choice: DownloadChoice) {
    const name = `${download.stem}-${suffix}.csv`;
    void (whole ? whole.download(name, choice) : downloadTable(table.id, name, choice));
  }
  function adjust(part: Parameters<typeof change>[0]) {
    setPicked(undefined);
    change(part);
  }

  const shown = arranged.last;
  if (!shown) return error === undefined ? <Busy>Loading…</Busy> : <Problem>{error}</Problem>;
  const rowCount = whole?.rowCount ?? table.rowCount;
  const isFaulty = error !== undefined || Number.isNaN(typedTop);
  const presets = presetsFor({
    subject,
    table: shown,
    outputs,
    view,
    isWhole: !whole,
    sample: download.sample,
  });
  const chooseColumns = (close: () => void) => (
    <ColumnsDialog
      table={shown}
      rowCount={whole ? Math.min(rowCount, view.top ?? rowCount) : shown.rowCount}
      prediction={outputs.prediction}
      target={subject.target}
      onDownload={(columns) => save(download.suffix, { view, columns })}
      onClose={close}
    />
  );
  const downloads = [
    ...presets.map(({ label, note, suffix, ...choice }) => ({
      label,
      note,
      onSelect: () => save(suffix, choice),
    })),
    { label: "Choose the columns…", dialog: chooseColumns },
  ];
  return (
    <>
      <Warnings most={4} notices={table.notices} actionFor={toggleFor} />
      {props.children}
      <Notices notices={table.notices.filter(({ serious }) => !serious)} actionFor={toggleFor} />
      <div className={layout.spread}>
        <p className={`${layout.muted} ${styles.about}`} aria-live="polite">
          {count(rowCount, "row")} {about}
          {oddShown &&
            ` Showing ${count(oddShown.rowCount, "row")} with an unusual ${oddShown.notices[0].column}.`}
          {!oddShown &&
            whole &&
            ` The first ${count(table.rowCount, "row")} are shown: the file is too large to sort or filter here, but a download draws on all of it.`}
          {!oddShown && shown.rowCount < table.rowCount && (
            <strong> Showing {formatCount(shown.rowCount)}, which the download will have.</strong>
          )}
        </p>
        <div className={layout.row}>
          {props.actions}
          {(outputs.score !== undefined || !whole) && (
            <div className={styles.top}>
              <Field inline label="Top">
                {(id) => (
                  <TextInput
                    id={id}
                    inputMode="numeric"
                    placeholder="All rows"
                    aria-invalid={Number.isNaN(typedTop)}
                    value={settings.top}
                    onChange={(top) => adjust({ top })}
                  />
                )}
              </Field>
            </div>
          )}
          {!whole && (
            <Button
              look="quiet"
              aria-pressed={settings.filters}
              onClick={() => adjust({ filters: !settings.filters })}
            >
              <ListFilter />
              Filter
            </Button>
          )}
          <Menu disabled={isFaulty} items={downloads}>
            Download as
            <ChevronDown />
          </Menu>
          <Button
            look={download.isPrimary ? "primary" : "secondary"}
            disabled={isFaulty}
            onClick={() => save(download.suffix, { view })}
          >
            <Download />
            {download.label}
          </Button>
        </div>
      </div>
      {settings.filters && !whole && (
        <div className={styles.filter}>
          <ConditionField
            label="Only rows where"
            table={table}
            value={settings.where}
            onChange={(where) => adjust({ where })}
          />
        </div>
      )}
      {Number.isNaN(typedTop) && <Problem>Top must be a whole number of rows, such as 500.</Problem>}
      {error !== undefined && (
        <small role="status" className={layout.danger}>
          The rows below are those of the last filter that worked. {error}
        </small>
      )}
      <DataTable
        key={oddShown?.id}
        label={label}
        table={oddShown ?? shown}
        marked={isOutput}
        markedFirst={outputsFirst}
        leading={shown.identifier}
        sorting={
          whole || oddShown
            ? undefined
            : { order: view.order, onSort: (column) => adjust({ order: nextOrder(view.order, column) }) }
        }
      />
    </>
  );
}
