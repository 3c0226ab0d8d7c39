/** What the bar says of the set-up, and of the work that is going. */
import type { Review } from "../../../src/experiment/plan/review.ts";
import type { Experiment } from "../../../src/experiment/spec/schema.ts";
import { shapeInWords } from "../../../src/present/forecast.ts";
import { count, TASKS } from "../../../src/worker/declarations.ts";
import type { Preview } from "../../state/engine/cache.ts";
import { usePreview } from "../../state/engine/preview.ts";
import { jobOf } from "../../state/experiment/job.ts";
import { useExperiment } from "../../state/project/store.ts";
import { useView } from "../../state/view/view.ts";
import layout from "../../styles/layout.module.css";
import { ProgressBar } from "../ProgressBar.tsx";
import styles from "./run-bar.module.css";

const usedIn = ({ columns }: Pick<Review, "columns">) => columns.filter(({ used }) => used).length;

/** Undefined until it has been checked. */
function planInWords({ review, forecast, discovery }: Preview, experiment: Experiment): string[] | undefined {
  const job = jobOf(experiment);
  if (job === "forecast") return forecast?.plan && shapeInWords(forecast.plan);
  if (job !== "predict") return discovery && [`Rows are compared by ${count(usedIn(discovery), "column")}`];
  return (
    review && [
      TASKS[review.task].isAmount ? "Regression" : count(review.classes.length, "class", "classes"),
      count(usedIn(review), "feature"),
      ...(experiment.models ? [count(experiment.models.length, "model")] : []),
    ]
  );
}

export function Plan() {
  const [preview, experiment] = [usePreview(), useExperiment()];
  if (preview.problem !== undefined)
    return <p className={`${layout.truncate} ${layout.danger}`}>Not ready to run</p>;
  return <p className={layout.truncate}>{planInWords(preview, experiment)?.join(" · ") ?? "Checking…"}</p>;
}

export function RunProgress() {
  const fraction = useView(({ live, work }) => (live ?? work)?.fraction ?? 0);
  const doing = useView(({ live, stopping, work }) => {
    if (stopping) return "Stopping…";
    const model = live?.report?.models.find(({ name }) => name === live.model);
    return work?.doing ?? (model ? `Fitting ${model.name}` : "Preparing the rows…");
  });
  return (
    <>
      <p className={styles.progress}>
        <span className={layout.truncate}>{doing}</span>
        <output aria-hidden>{Math.floor(fraction * 100)}%</output>
      </p>
      <ProgressBar label="Progress of the run" fraction={fraction} />
    </>
  );
}
