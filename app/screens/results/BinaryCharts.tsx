import { useDeferredValue } from "react";
import type { Evaluation } from "../../../src/explain/evaluation.ts";
import type { ModelReport } from "../../../src/experiment/report.ts";
import { formatPercent } from "../../../src/present/format.ts";
import { ratesOf } from "../../../src/present/rates.ts";
import { METRICS } from "../../../src/worker/schemas.ts";
import { ChartCard } from "../../charts/ChartCard.tsx";
import { Facts } from "../../components/Card.tsx";
import { ThresholdSlider } from "../../components/ThresholdSlider.tsx";
import type { Run } from "../../state/run.ts";
import { useThreshold } from "../../state/threshold.ts";
import { ClassCurveFigures } from "./ClassCurveFigures.tsx";
import { ConfusionMatrix } from "./ConfusionMatrix.tsx";
import { Calibration } from "./decide/Calibration.tsx";
import type { ShowRows } from "./decide/RowsDialog.tsx";
import { ThresholdPicker } from "./decide/ThresholdPicker.tsx";
import { useCounts } from "./decide/use-counts.ts";
import styles from "./results.module.css";

interface BinaryChartsProps {
  run: Run;
  model: ModelReport;
  evaluation: Extract<Evaluation, { task: "binary" }>;
  colour: string;
  showRows: ShowRows;
}

export function BinaryCharts({ run, model, evaluation, colour, showRows }: BinaryChartsProps) {
  const { curves, thresholds } = evaluation;
  const threshold = useDeferredValue(useThreshold(run, model.name));
  const at = useCounts(run, model, thresholds, threshold);
  const rates = ratesOf(at);
  const facts = (["precision", "recall", "f1Positive", "accuracy"] as const).map((name) => ({
    ...METRICS[name],
    value: rates[name] === null ? "n/a" : formatPercent(rates[name]),
  }));
  return (
    <>
      <div className={styles.thirds}>
        <ClassCurveFigures run={run} model={model} own={curves} rates={rates} />
        <ChartCard
          title="Confusion matrix"
          note={`Predicts ${run.report.target} = ${curves.class} above ${at.threshold}.${showRows ? " Click for rows." : ""}`}
        >
          <ThresholdSlider run={run} model={model.name} />
          <ConfusionMatrix
            classes={run.report.classes}
            counts={[
              [at.trueNegatives, at.falsePositives],
              [at.falseNegatives, at.truePositives],
            ]}
            colour={colour}
            threshold={at.threshold}
            showRows={showRows}
          />
          <Facts facts={facts} />
        </ChartCard>
      </div>
      <div className={styles.halves}>
        <Calibration curves={curves} colour={colour} />
        <ThresholdPicker run={run} model={model} evaluation={evaluation} />
      </div>
    </>
  );
}
