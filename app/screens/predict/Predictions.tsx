import { Download, FileUp } from "lucide-react";
import { Tabs } from "radix-ui";
import { useCallback, useState, type ReactNode } from "react";
import type { Notice } from "../../../src/base/notice.ts";
import type { TableSummary } from "../../../src/worker/api.ts";
import { engine } from "../../../src/worker/client.ts";
import { count } from "../../../src/worker/schemas.ts";
import { Button, FileButton } from "../../components/Button.tsx";
import { ContentsChoice } from "../../components/ContentsChoice.tsx";
import controls from "../../components/controls.module.css";
import { Busy, EmptyState } from "../../components/EmptyState.tsx";
import { Notices, Problem } from "../../components/Notices.tsx";
import { RemedyButton } from "../../components/Remedies.tsx";
import { DataTable } from "../../components/table/DataTable.tsx";
import { downloadTable } from "../../state/downloads.ts";
import {
  downloadScored,
  intervalFor,
  isOutput,
  levelsOf,
  scoreFile,
  usePrediction,
  type ScoredFile,
} from "../../state/prediction.ts";
import { useSettledThreshold } from "../../state/threshold.ts";
import { useHeld } from "../../state/use-query.ts";
import layout from "../../styles/layout.module.css";
import type { RunModel } from "./ModelCard.tsx";
import styles from "./predict.module.css";

const SOURCE_TABS = { test: "Test rows", validation: "Validation rows", training: "Training rows" };

interface PredictionTableProps {
  label: string;
  about: string;
  table: TableSummary;
  /** Where the table has only the first rows. */
  rowCount?: number;
  outputsFirst?: boolean;
  actions: ReactNode;
  /** For each notice that is about some of the rows, those rows. */
  odd?: TableSummary[];
}

function PredictionTable({
  label,
  about,
  table,
  rowCount = table.rowCount,
  outputsFirst,
  actions,
  odd = [],
}: PredictionTableProps) {
  const [picked, setPicked] = useState<TableSummary>();
  const shown = odd.find((rows) => rows === picked);
  function toggleFor({ message }: Notice) {
    const rows = odd.find(({ notices }) => notices[0].message === message);
    if (!rows) return null;
    return (
      <RemedyButton onClick={() => setPicked(rows === shown ? undefined : rows)}>
        {rows === shown ? "Show all rows" : "Show these rows"}
      </RemedyButton>
    );
  }
  return (
    <>
      <div className={layout.spread}>
        <p className={layout.muted}>
          {count(rowCount, "row")} {about}
          {shown && ` Showing ${count(shown.rowCount, "row")} with an unusual ${shown.notices[0].column}.`}
          {!shown &&
            rowCount > table.rowCount &&
            ` The first ${count(table.rowCount, "row")} are shown; the download has them all.`}
        </p>
        <div className={layout.row}>{actions}</div>
      </div>
      <Notices notices={table.notices} actionFor={toggleFor} />
      <DataTable
        key={shown?.id}
        label={label}
        table={shown ?? table}
        marked={isOutput}
        markedFirst={outputsFirst}
      />
    </>
  );
}

function EvaluatedRows({ run, name }: RunModel) {
  const threshold = useSettledThreshold(run, name);
  const interval = intervalFor(
    levelsOf(run, name),
    usePrediction((state) => state.interval),
  );
  const { value: table, error } = useHeld(
    useCallback(
      () => engine.predictions(run.id, name, threshold, interval),
      [run.id, name, threshold, interval],
    ),
  );
  if (error !== undefined) return <Problem>{error}</Problem>;
  if (!table) return <Busy>Predicting…</Busy>;
  return (
    <PredictionTable
      label="Predictions"
      about={`of ${(run.testFile ?? run.dataFile).name}, with the true value beside the prediction.`}
      table={table}
      actions={
        <Button onClick={() => downloadTable(table.id, `${run.report.target}-predictions.csv`)}>
          <Download />
          Download predictions
        </Button>
      }
    />
  );
}

function ScoredRows({ scored }: { scored: ScoredFile }) {
  const { name, threshold } = scored.model;
  return (
    <PredictionTable
      label="Scored rows"
      about={`scored by ${name}${threshold === undefined ? "" : ` at a threshold of ${threshold}`}${scored.interval ? `, with ${Math.round(100 * scored.interval)}% intervals` : ""}.`}
      table={scored.table}
      rowCount={scored.rowCount}
      odd={scored.odd}
      outputsFirst
      actions={
        <>
          <ContentsChoice
            contents={scored.contents}
            chosen={scored.chosen}
            onChoose={(chosen) => scoreFile(scored.file, chosen)}
          />
          <Button look="primary" onClick={() => downloadScored(scored)}>
            <Download />
            Download scored file
          </Button>
        </>
      }
    />
  );
}

export function Predictions({ fromRun }: { fromRun?: RunModel }) {
  const scored = usePrediction((state) => state.scored);
  // The scored file that the user has turned away from; a newer one takes the stage again.
  const [putAside, setPutAside] = useState<ScoredFile>();
  const tab = scored && (scored !== putAside || !fromRun) ? "scored" : "evaluated";
  const scoreButton = (
    <FileButton
      look={scored ? "secondary" : "primary"}
      label="File to score"
      onFile={(file) => scoreFile(file)}
    >
      <FileUp />
      Score a new file
    </FileButton>
  );

  if (!fromRun && !scored) {
    return (
      <div className={styles.dropZone}>
        <EmptyState icon={<FileUp />} title="Drop a file to score it" actions={scoreButton}>
          It needs the columns that the model reads, in any order. Every row comes back with a prediction.
        </EmptyState>
      </div>
    );
  }
  return (
    <Tabs.Root
      className={styles.fill}
      value={tab}
      onValueChange={(tab) => setPutAside(tab === "scored" ? undefined : scored)}
    >
      <div className={styles.tabBar}>
        <Tabs.List aria-label="Rows to show" className={controls.tabs}>
          {fromRun && (
            <Tabs.Trigger value="evaluated" className={controls.tab}>
              {SOURCE_TABS[fromRun.run.evaluations.get(fromRun.name)?.source ?? "test"]}
            </Tabs.Trigger>
          )}
          {scored && (
            <Tabs.Trigger value="scored" className={controls.tab}>
              {scored.fileName}
            </Tabs.Trigger>
          )}
        </Tabs.List>
        {scoreButton}
      </div>
      <Tabs.Content value={tab} className={styles.fill}>
        {tab === "scored"
          ? scored && <ScoredRows scored={scored} />
          : fromRun && <EvaluatedRows {...fromRun} />}
      </Tabs.Content>
    </Tabs.Root>
  );
}
