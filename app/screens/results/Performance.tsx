import { useDeferredValue, useMemo, useState, type ReactNode } from "react";
import type { ModelReport } from "../../../src/experiment/results/report.ts";
import type { Evaluation, ThresholdCounts } from "../../../src/explain/evaluation.ts";
import type { RowRequest } from "../../../src/present/figures/figure.ts";
import { modelColour } from "../../../src/present/model-colour.ts";
import { scoresOf } from "../../../src/present/scores.ts";
import { hasThresholds, type BinaryEvaluation } from "../../../src/present/thresholds.ts";
import { count } from "../../../src/worker/declarations.ts";
import { Card, Facts } from "../../components/Card.tsx";
import { ThresholdSlider } from "../../components/ThresholdSlider.tsx";
import { hasRows, type Run } from "../../state/runs/run.ts";
import { useCounts } from "../../state/runs/threshold.ts";
import layout from "../../styles/layout.module.css";
import { ErrorsByColumn } from "./decide/ErrorsByColumn.tsx";
import { RowsDialog } from "./decide/RowsDialog.tsx";
import { ThresholdPicker } from "./decide/ThresholdPicker.tsx";
import { OverTime } from "./OverTime.tsx";
import { TaskFigures } from "./TaskFigures.tsx";

interface PerformanceProps {
  run: Run;
  model: ModelReport;
  evaluation: Evaluation;
  colour: string;
}

function Figures(props: PerformanceProps & { counts?: ThresholdCounts; thresholdChoice?: ReactNode }) {
  const { run, model, evaluation, colour, counts, thresholdChoice } = props;
  const { report, evaluations } = run;
  const [request, setRequest] = useState<RowRequest>();
  const showRows = hasRows(run) ? setRequest : undefined;
  const compared = useMemo(
    () =>
      report.models.flatMap((other) => {
        const evaluation = evaluations.get(other.name);
        return evaluation ? { label: other.name, colour: modelColour(report.models, other), evaluation } : [];
      }),
    [report, evaluations],
  );
  const { caveat, scores } = scoresOf(report, evaluation, counts);
  const facts = scores.map((score) => ({ ...score, note: score.baseline && `baseline ${score.baseline}` }));
  return (
    <div className={layout.stack}>
      <TaskFigures
        subject={report}
        label={model.name}
        {...{ model, colour, evaluation, compared, counts, showRows }}
        slider={<ThresholdSlider key={model.name} run={run} model={model.name} />}
        slots={{
          thresholdChoice,
          scores: (
            <Card title={`Scores on ${count(evaluation.rowCount, `${evaluation.source} row`)}`} note={caveat}>
              <Facts facts={facts} />
            </Card>
          ),
          overTime: hasRows(run) && <OverTime run={run} model={model.name} colour={colour} />,
        }}
      />
      {showRows && <ErrorsByColumn run={run} model={model} colour={colour} showRows={showRows} />}
      {request && (
        <RowsDialog run={run} model={model.name} request={request} onClose={() => setRequest(undefined)} />
      )}
    </div>
  );
}

/** Every figure has the same counts, so none can be at another threshold. */
function AtThreshold(props: PerformanceProps & { evaluation: BinaryEvaluation }) {
  const { run, model, evaluation } = props;
  const at = useCounts(run, model.name, evaluation);
  const drawn = useDeferredValue(useMemo(() => ({ at, evaluation }), [at, evaluation]));
  return (
    <Figures
      {...props}
      counts={drawn.evaluation === evaluation ? drawn.at : at}
      thresholdChoice={<ThresholdPicker key={model.name} {...{ run, model, evaluation, at }} />}
    />
  );
}

export function Performance({ evaluation, ...props }: PerformanceProps) {
  return hasThresholds(evaluation) ? (
    <AtThreshold {...props} evaluation={evaluation} />
  ) : (
    <Figures {...props} evaluation={evaluation} />
  );
}
