import type { Report } from "../../../src/experiment/report.ts";
import { LossChart } from "../../charts/LossChart.tsx";
import { Figure } from "../../components/Card.tsx";
import { modelColour } from "../../components/model-colours.tsx";
import type { LiveRun } from "../../state/live-run.ts";
import styles from "./results.module.css";

export function LiveLosses({ report: { models }, losses }: { report: Report; losses: LiveRun["losses"] }) {
  return (
    <div className={styles.halves}>
      {models.map((model) => {
        const curve = losses.get(model.name);
        if (!curve || curve.points.length < 2) return null;
        return (
          <Figure key={model.name} title={`Loss of ${model.name}`} note={curve.fit}>
            <LossChart
              points={curve.points}
              kind={model.kind}
              colour={modelColour(models, model)}
              height={200}
            />
          </Figure>
        );
      })}
    </div>
  );
}
