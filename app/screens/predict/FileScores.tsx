import type { Assessment } from "../../../src/experiment/assessment.ts";
import type { Evaluation } from "../../../src/explain/evaluation.ts";
import { assessmentLines, assessmentNote } from "../../../src/present/assessment.ts";
import { Card } from "../../components/Card.tsx";
import { Note, Warnings } from "../../components/Notices.tsx";
import { isSameFile } from "../../state/other-files.ts";
import type { ScoredFile } from "../../state/prediction.ts";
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

function ScoreTable({ assessment }: { assessment: Assessment }) {
  const lines = assessmentLines(assessment);
  const columns = COLUMNS.filter(([key]) => lines.some((line) => line[key] !== ""));
  return (
    <div className={table.scroller}>
      <table aria-label="Scores of the file" className={table.table}>
        <thead>
          <tr>
            <th scope="col">Score</th>
            {columns.map(([key, label]) => (
              <th key={key} scope="col" className={table.number}>
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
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
        </tbody>
      </table>
    </div>
  );
}

interface FileScoresProps {
  scored: ScoredFile;
  assessment: Assessment;
  evaluation: Evaluation;
  fromRun?: RunModel;
}

export function FileScores({ scored, assessment, evaluation, fromRun }: FileScoresProps) {
  const { file, model } = scored;
  return (
    <div className={`${layout.stack} ${styles.scores}`}>
      <Warnings notices={scored.table.notices} brief />
      {fromRun && isSameFile(file, fromRun.run.dataFile) && (
        <Note>The model learnt from this file, so these scores are no test of it.</Note>
      )}
      <div className={styles.scoreTable}>
        <Card title={`${model.name} on ${file.name}`} note={assessmentNote(assessment)}>
          <ScoreTable assessment={assessment} />
        </Card>
      </div>
      <FileCharts
        subject={model}
        evaluation={evaluation}
        counts={assessment.threshold?.test}
        claimed={fromRun?.run.evaluations.get(fromRun.name)}
      />
    </div>
  );
}
