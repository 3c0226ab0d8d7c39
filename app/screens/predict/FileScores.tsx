import type { Assessment } from "../../../src/experiment/results/assessment.ts";
import type { Evaluation } from "../../../src/explain/evaluation.ts";
import {
  assessmentNote,
  decisionLines,
  metricLines,
  type AssessmentLine,
} from "../../../src/present/assessment.ts";
import { modelColour } from "../../../src/present/model-colour.ts";
import { hasTarget } from "../../../src/worker/declarations.ts";
import { Card } from "../../components/Card.tsx";
import { Note, Warnings } from "../../components/Notices.tsx";
import { numberHead, Table } from "../../components/Table.tsx";
import type { ScoredFile } from "../../state/view/view.ts";
import layout from "../../styles/layout.module.css";
import table from "../../styles/table.module.css";
import { FileCharts } from "./FileCharts.tsx";
import type { RunModel } from "./ModelCard.tsx";
import styles from "./predict.module.css";

const COLUMNS = [
  ["real", "This file"],
  ["claimed", "Claimed"],
  ["baseline", "Guessing, on this file"],
] as const;

function ScoreTable({ label: name, lines }: { label: string; lines: AssessmentLine[] }) {
  const columns = COLUMNS.filter(([key]) => lines.some((line) => line[key] !== ""));
  return (
    <Table aria-label={name} heads={["Score", ...columns.map(([, label]) => numberHead(label))]}>
      {lines.map((line) => (
        <tr key={line.label}>
          <th scope="row" title={line.help}>
            {line.label}
          </th>
          {columns.map(([key]) => (
            <td key={key} className={table.number}>
              {key === "real" ? <strong>{line[key]}</strong> : line[key]}
            </td>
          ))}
        </tr>
      ))}
    </Table>
  );
}

interface FileScoresProps {
  scored: ScoredFile;
  assessment: Assessment;
  evaluation: Evaluation;
  fromRun?: RunModel;
  isTrainedOn: boolean;
}

export function FileScores({ scored, assessment, evaluation, fromRun, isTrainedOn }: FileScoresProps) {
  const { file, model } = scored;
  if (!hasTarget(model)) return null;
  const decisions = decisionLines(assessment);
  const decisionTitle = assessment.threshold ? "At its threshold" : "Prediction intervals";
  return (
    <div className={`${layout.stack} ${styles.scores}`}>
      <Warnings most={4} notices={scored.table.notices} />
      {isTrainedOn && <Note>The model learnt from this file, so these scores are no test of it.</Note>}
      <div className={layout.columns}>
        <Card title={`${model.name} on ${file.name}`} note={assessmentNote(assessment)}>
          <ScoreTable label="Scores of the file" lines={metricLines(assessment)} />
        </Card>
        {decisions.length > 0 && (
          <Card
            title={decisionTitle}
            note={assessment.threshold ? "How well its calls hold." : "How many true values they hold."}
          >
            <ScoreTable label={decisionTitle} lines={decisions} />
          </Card>
        )}
      </div>
      <FileCharts
        subject={model}
        colour={modelColour([model], model)}
        evaluation={evaluation}
        counts={assessment.threshold?.test}
        claimed={fromRun?.run.evaluations.get(fromRun.name)}
      />
    </div>
  );
}
