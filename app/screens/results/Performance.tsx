import { useState } from "react";
import type { Evaluation } from "../../../src/explain/evaluation.ts";
import type { ModelReport } from "../../../src/experiment/report.ts";
import type { ReportedMetric } from "../../../src/metrics/names.ts";
import { formatScore } from "../../../src/present/format.ts";
import { SOURCE_CAVEATS } from "../../../src/present/sentences.ts";
import { count, DEFAULT_THRESHOLD, METRICS } from "../../../src/worker/schemas.ts";
import { Card, Facts } from "../../components/Card.tsx";
import type { Run } from "../../state/run.ts";
import layout from "../../styles/layout.module.css";
import { BinaryCharts } from "./BinaryCharts.tsx";
import { ErrorsByColumn } from "./decide/ErrorsByColumn.tsx";
import { hasRows } from "./decide/has-rows.ts";
import { IntervalCoverage } from "./decide/IntervalCoverage.tsx";
import { RowsDialog, type RowRequest } from "./decide/RowsDialog.tsx";
import { Summary } from "./decide/Summary.tsx";
import { MulticlassCharts } from "./MulticlassCharts.tsx";
import { RegressionCharts } from "./RegressionCharts.tsx";

interface PerformanceProps {
  run: Run;
  model: ModelReport;
  evaluation: Evaluation;
  colour: string;
}

export function Performance({ run, model, evaluation, colour }: PerformanceProps) {
  const { report } = run;
  const [request, setRequest] = useState<RowRequest>();
  const showRows = hasRows(run) ? setRequest : undefined;
  const baseline = evaluation.source === "test" ? report.baseline.test : undefined;
  const facts = (Object.keys(METRICS) as ReportedMetric[])
    .filter((name) => name in evaluation.metrics)
    .map((name) => ({
      ...METRICS[name],
      value: formatScore(evaluation.metrics[name]),
      note: baseline && `baseline ${formatScore(baseline[name], evaluation.metrics[name])}`,
    }));
  const threshold =
    evaluation.task === "binary" ? ` Classes are called at a threshold of ${DEFAULT_THRESHOLD}.` : "";
  return (
    <div className={layout.stack}>
      {hasRows(run) && <Summary run={run.id} model={model.name} />}
      {evaluation.task === "binary" && (
        <BinaryCharts run={run} model={model} evaluation={evaluation} colour={colour} showRows={showRows} />
      )}
      {evaluation.task === "multiclass" && (
        <MulticlassCharts
          run={run}
          model={model}
          evaluation={evaluation}
          colour={colour}
          showRows={showRows}
        />
      )}
      {evaluation.task === "regression" && (
        <RegressionCharts
          target={report.target}
          evaluation={evaluation}
          colour={colour}
          showRows={showRows}
        />
      )}
      <Card
        title={`Scores on ${count(evaluation.rowCount, `${evaluation.source} row`)}`}
        note={SOURCE_CAVEATS[evaluation.source] + threshold}
      >
        <Facts facts={facts} />
      </Card>
      {evaluation.task === "regression" && <IntervalCoverage intervals={model.intervals} />}
      {showRows && <ErrorsByColumn run={run} model={model} colour={colour} showRows={showRows} />}
      {request && (
        <RowsDialog run={run} model={model.name} request={request} onClose={() => setRequest(undefined)} />
      )}
    </div>
  );
}
