import { SlidersHorizontal } from "lucide-react";
import type { ReactNode } from "react";
import type { ModelReport, Report } from "../../../src/experiment/results/report.ts";
import {
  BACKEND_LABELS,
  formatCount,
  formatScore,
  formatSeconds,
  inSentence,
} from "../../../src/present/format.ts";
import { modelColour } from "../../../src/present/model-colour.ts";
import { bestFirst } from "../../../src/present/ranking.ts";
import { baselinesOf, FAR_BEHIND, failureOf, settingsOf } from "../../../src/present/sentences.ts";
import { testRowsInWords } from "../../../src/present/split.ts";
import { count, isBlend, METRICS } from "../../../src/worker/declarations.ts";
import { Button } from "../../components/Button.tsx";
import { Badge, Card } from "../../components/Card.tsx";
import { Spinner } from "../../components/EmptyState.tsx";
import { ModelDot } from "../../components/ModelDot.tsx";
import { numberHead, Table } from "../../components/Table.tsx";
import { act } from "../../state/project/store.ts";
import { setView, useView } from "../../state/view/view.ts";
import layout from "../../styles/layout.module.css";
import table from "../../styles/table.module.css";
import styles from "./results.module.css";
import { NOT_YET, ValidationScore } from "./ValidationScore.tsx";

const MOST_SETTINGS = 4;

function Status({ model, showsSettings }: { model: ModelReport; showsSettings: boolean }) {
  const { status, grid, cellCount, candidates } = model;
  const cells = `${formatCount(grid.length)} of ${count(cellCount, "cell")}`;
  if (status === "failed") return <span className={table.reason}>{failureOf(model)}</span>;
  if (grid.length === 0 && model.unfinished)
    return <small>Stopped, with {count(model.unfinished.length, "cell")} scored on some folds</small>;
  if (status === "stopped")
    return <small>{hasStarted(model) ? `Stopped after ${cells}` : "Not started"}</small>;
  if (status === "waiting")
    return (
      <small>{candidates ? `Tried ${count(candidates.length, "candidate")}; waiting` : "Waiting"}</small>
    );
  if (status === "done" && !showsSettings && !isBlend(model) && !model.isFarBehind) return null;
  if (status === "done") {
    const settings = settingsOf(model);
    const shown = settings.length > MOST_SETTINGS ? [...settings.slice(0, MOST_SETTINGS - 1), "…"] : settings;
    return (
      <small className={styles.settings} title={settings.join(", ")}>
        {model.isFarBehind ? FAR_BEHIND : shown.join(", ") || "As given"}
        {model.members?.length === 1 && ": no mix did better"}
      </small>
    );
  }
  return (
    <small className={layout.row}>
      <Spinner />
      {status === "searching"
        ? grid.length > 0
          ? cells
          : `Searching ${count(cellCount, "cell")}`
        : "Refitting the best cell"}
    </small>
  );
}

const hasStarted = ({ status, seconds }: ModelReport) =>
  status !== "waiting" && (status !== "stopped" || seconds > 0);

const hasEnded = ({ status, seconds }: ModelReport) =>
  seconds > 0 && ["done", "stopped", "failed"].includes(status);

/** Each reason once, with the models that it holds for where they differ. */
function describeBackends(models: readonly ModelReport[]): string[] {
  const started = models.filter(hasStarted);
  const reasons = [...new Set(started.map(({ backendReason }) => backendReason).filter(Boolean))];
  return reasons.map((reason) => {
    const sharing = started.filter(({ backendReason }) => backendReason === reason);
    return reasons.length > 1 ? `${sharing.map(({ name }) => name).join(", ")}: ${reason}` : reason;
  });
}

interface LeaderboardProps {
  report: Report;
  shown?: ModelReport;
  isOver: boolean;
  /** Notes on the scores, for its foot. */
  children?: ReactNode;
}

export function Leaderboard({ report, shown, isOver, children }: LeaderboardProps) {
  const { metric, models, rows, split } = report;
  const showsSettings = useView((state) => state.showsSettings === true);
  const label = inSentence(METRICS[metric].label);
  const testScore = ({ test }: Pick<ModelReport, "test">) => (test ? formatScore(test[metric]) : NOT_YET);
  const isOutOfTime = report.notices.some(({ code }) => code === "time-limit");
  const drawn = rows.test > 0 ? `, ${testRowsInWords(split)}` : "";
  const scoreHeads = [`Validation ${label}`, `Test ${label}`].map(numberHead);
  const heads = [
    "Model",
    ...scoreHeads,
    !isOver ? "Progress" : showsSettings ? "Best settings" : "Notes",
    ...(showsSettings ? [numberHead("Time"), "Back end"] : []),
  ];
  const facts = [
    count(report.features.length, "feature"),
    `${formatCount(rows.train)} training and ${formatCount(rows.test)} test rows${drawn}`,
    `${METRICS[metric].higherIsBetter ? "higher" : "lower"} is better`,
  ];
  return (
    <Card
      title="Leaderboard"
      note={facts.join(" · ")}
      actions={
        <>
          {report.stopped && <Badge>{isOutOfTime ? "Time limit reached" : "Stopped early"}</Badge>}
          <Button
            look="quiet"
            aria-pressed={showsSettings}
            onClick={() => setView({ showsSettings: !showsSettings })}
          >
            <SlidersHorizontal />
            Settings and times
          </Button>
        </>
      }
    >
      <Table aria-label="Leaderboard" className={styles.leaderboard} heads={heads}>
        {bestFirst(models, metric, ({ validation }) => validation?.mean).map((model) => (
          <tr
            key={model.name}
            className={model === shown ? table.marked : undefined}
            data-model
            onClick={() => act.pickModel(model.name)}
          >
            <th scope="row">
              <label className={styles.modelName}>
                <input
                  type="radio"
                  name="shown-model"
                  checked={model === shown}
                  onChange={() => act.pickModel(model.name)}
                />
                <ModelDot colour={modelColour(models, model)} />
                {model.name}
                {isOver && model.name === report.winner && <Badge>Best</Badge>}
              </label>
            </th>
            <td className={table.number}>
              <ValidationScore validation={model.validation} />
            </td>
            <td className={table.number}>{testScore(model)}</td>
            <td>
              <Status model={model} showsSettings={showsSettings} />
            </td>
            {showsSettings && (
              <>
                <td className={table.number}>
                  {model.reusedCells > 0 && (
                    <small
                      className={styles.reused}
                      title="Taken from an earlier run, so the time leaves them out"
                    >
                      {count(model.reusedCells, "cell")} reused
                    </small>
                  )}
                  {hasEnded(model) ? formatSeconds(model.seconds) : NOT_YET}
                </td>
                <td>{hasStarted(model) ? BACKEND_LABELS[model.backend] : NOT_YET}</td>
              </>
            )}
          </tr>
        ))}
        {baselinesOf(report).map((baseline) => (
          <tr key={baseline.name} className={layout.muted}>
            <th scope="row">
              <span className={styles.modelName}>
                <ModelDot colour="var(--line-strong)" />
                {baseline.name}
              </span>
            </th>
            <td className={table.number}>
              <ValidationScore validation={baseline.validation} />
            </td>
            <td className={table.number}>{testScore(baseline)}</td>
            <td colSpan={heads.length - 3}>
              <small>{baseline.does}</small>
            </td>
          </tr>
        ))}
      </Table>
      <div className={styles.footnote}>
        {children}
        {showsSettings && (
          <small>
            {describeBackends(models).map((line) => (
              <p key={line}>{line}</p>
            ))}
          </small>
        )}
      </div>
    </Card>
  );
}
