import { useDeferredValue } from "react";
import type { Evaluation } from "../../../src/explain/evaluation.ts";
import type { ModelReport } from "../../../src/experiment/report.ts";
import { METRICS } from "../../../src/worker/schemas.ts";
import { ChartCard } from "../../charts/ChartCard.tsx";
import { Facts } from "../../components/Card.tsx";
import { formatPercent } from "../../components/format.ts";
import { ThresholdSlider } from "../../components/ThresholdSlider.tsx";
import { useRun, type Run } from "../../state/run.ts";
import { ClassCurveFigures } from "./ClassCurveFigures.tsx";
import { ConfusionMatrix } from "./ConfusionMatrix.tsx";
import { ratesOf } from "./rates.ts";
import styles from "./results.module.css";

interface BinaryChartsProps {
  run: Run;
  model: ModelReport;
  evaluation: Extract<Evaluation, { task: "binary" }>;
  colour: string;
}

export function BinaryCharts({ run, model, evaluation: { curves, thresholds }, colour }: BinaryChartsProps) {
  const threshold = useDeferredValue(useRun((state) => state.threshold));
  const at = thresholds[Math.round(threshold * (thresholds.length - 1))];
  const rates = ratesOf(at);
  const facts = (["precision", "recall", "f1Positive", "accuracy"] as const).map((name) => ({
    ...METRICS[name],
    value: rates[name] === null ? "n/a" : formatPercent(rates[name]),
  }));
  return (
    <div className={styles.thirds}>
      <ClassCurveFigures run={run} model={model} own={curves} rates={rates} />
      <ChartCard
        title="Confusion matrix"
        note={`Predicts ${run.report.target} = ${curves.class} above the threshold.`}
      >
        <ThresholdSlider />
        <ConfusionMatrix
          classes={run.report.classes}
          counts={[
            [at.trueNegatives, at.falsePositives],
            [at.falseNegatives, at.truePositives],
          ]}
          colour={colour}
        />
        <Facts facts={facts} />
      </ChartCard>
    </div>
  );
}
