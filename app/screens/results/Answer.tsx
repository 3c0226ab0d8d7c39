import { ArrowRight, Download } from "lucide-react";
import type { ModelReport, Report } from "../../../src/experiment/results/report.ts";
import { Button, LinkButton } from "../../components/Button.tsx";
import { Card } from "../../components/Card.tsx";
import { downloadJsonReport } from "../../state/runs/exports.ts";
import { hasRows, type Run } from "../../state/runs/run.ts";
import layout from "../../styles/layout.module.css";
import { Summary } from "./decide/Summary.tsx";
import { ExportMenu } from "./ExportMenu.tsx";
import styles from "./results.module.css";

interface AnswerProps {
  report: Report;
  shown?: ModelReport;
  /** Once a model has finished. */
  run?: Run;
}

/** How good the shown model is, and what can be done with it. It is there from the start, so that the leaderboard stays in its place. */
export function Answer({ report, shown, run }: AnswerProps) {
  const isOver = run !== undefined && !run.isGoing;
  const usable = run?.report.models.find(({ name, status }) => name === shown?.name && status === "done");
  const pending = !isOver
    ? "The models are being trained and compared. The verdict comes here."
    : usable
      ? "The verdict needs the run's models and its data."
      : "This model did not finish. Pick another below.";
  return (
    <Card title={`Predicting ${report.target}`}>
      <div className={styles.answer}>
        {run && usable && hasRows(run) ? (
          <Summary key={`${run.id} ${usable.name}`} run={run} model={usable.name} />
        ) : (
          <p className={layout.muted}>{pending}</p>
        )}
      </div>
      <div className={layout.row}>
        {run && !run.released && usable && (
          <LinkButton look="primary" to="predict">
            Use this model
            <ArrowRight />
          </LinkButton>
        )}
        {isOver && (
          <Button onClick={() => void downloadJsonReport(run)}>
            <Download />
            Download report
          </Button>
        )}
        {run && (isOver || usable) && <ExportMenu run={run} model={shown} />}
      </div>
    </Card>
  );
}
