import { Sparkles } from "lucide-react";
import { engine } from "../../../src/worker/client.ts";
import { usePreparedTable } from "../../state/engine/preview.ts";
import { useQuery } from "../../state/engine/use-query.ts";
import type { Job } from "../../state/experiment/job.ts";
import { act } from "../../state/project/store.ts";
import layout from "../../styles/layout.module.css";
import { Button } from "../Button.tsx";
import styles from "./run-bar.module.css";

const LANE = "question";

/** Only offered, so that a guess is never trained on unseen. Once Forecast has been chosen, only its target is. */
export function Suggestion({ job: chosen }: { job: Job }) {
  const id = usePreparedTable()?.id;
  const { value, stale } = useQuery(engine.likelyQuestion, id !== undefined && [id, LANE], { lane: LANE });
  const { job: likely, target } = (!stale && value) || {};
  const job = chosen === "forecast" ? chosen : likely;
  const label =
    job === "clusters" ? "Find groups" : target && `${job === "forecast" ? "Forecast" : "Predict"} ${target}`;
  return (
    <p className={styles.suggestion}>
      <span className={layout.truncate}>What do you want to do?</span>
      {job && label && (
        <Button
          title="Tabfit's suggestion"
          onClick={() => act.chooseJob(job, job === "clusters" ? undefined : target)}
        >
          <Sparkles />
          <span className={layout.truncate}>{label}?</span>
        </Button>
      )}
    </p>
  );
}
