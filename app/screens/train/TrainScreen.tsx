import { Crosshair } from "lucide-react";
import type { Notice } from "../../../src/base/notice.ts";
import type { Review } from "../../../src/experiment/plan/review.ts";
import { isAutomatic } from "../../../src/worker/declarations.ts";
import { EmptyState } from "../../components/EmptyState.tsx";
import { usePreparedTable, usePreview } from "../../state/engine/preview.ts";
import { hasGoal } from "../../state/experiment/formula.ts";
import { jobOf, JOBS } from "../../state/experiment/job.ts";
import { useExperiment } from "../../state/project/store.ts";
import layout from "../../styles/layout.module.css";
import { DiscoverySetUp } from "../discover/DiscoverySetUp.tsx";
import { ForecastSetUp } from "../forecast/ForecastSetUp.tsx";
import { AutomaticCard } from "./AutomaticCard.tsx";
import { FeaturesCard } from "./FeaturesCard.tsx";
import { GoalCard } from "./GoalCard.tsx";
import { MemoryNote } from "./MemoryNote.tsx";
import { Models } from "./Models.tsx";
import { SetUpPage } from "./SetUpPage.tsx";
import styles from "./train.module.css";
import { ValidationCard } from "./ValidationCard.tsx";

const isShownWithFeature = ({ columns }: Review, { column, message }: Notice) =>
  columns.some(({ name, reason }) => name === column && reason !== undefined && message.includes(reason));

export default function TrainScreen() {
  const experiment = useExperiment();
  const { review, problem } = usePreview();
  const columns = usePreparedTable()?.columns ?? [];

  if (!JOBS[jobOf(experiment)].needsTarget) return <DiscoverySetUp experiment={experiment} />;
  if (!hasGoal(experiment)) {
    return (
      <EmptyState icon={<Crosshair />} title="Choose a target first">
        Pick the column to predict, above. Tabfit then proposes the features, the validation and the models,
        and you can change any of them here.
      </EmptyState>
    );
  }
  if (experiment.forecast) return <ForecastSetUp spec={experiment.forecast} />;
  const ModelsCard = isAutomatic(experiment) ? AutomaticCard : Models;
  return (
    <SetUpPage review={review} isInCard={(notice) => isShownWithFeature(review!, notice)}>
      {review && (
        <div className={styles.setUp}>
          <div className={layout.stack}>
            <ValidationCard experiment={experiment} review={review} columns={columns} />
            <GoalCard experiment={experiment} review={review} columns={columns} />
          </div>
          <div className={layout.stack}>
            <FeaturesCard experiment={experiment} review={review} columns={columns} />
            <ModelsCard experiment={experiment} review={review} columns={columns} />
            {review.memory && problem === undefined && <MemoryNote {...review.memory} />}
          </div>
        </div>
      )}
    </SetUpPage>
  );
}
