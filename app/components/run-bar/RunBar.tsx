import { Play, Square } from "lucide-react";
import { useMemo } from "react";
import { usePreparedTable } from "../../state/engine/preview.ts";
import { targetOf } from "../../state/experiment/formula.ts";
import { isAsked, jobOf, JOBS, type Job } from "../../state/experiment/job.ts";
import { isDiscoveryOf, isForecastOf, isSetUpOf } from "../../state/project/document.ts";
import { act, useEntry, useExperiment } from "../../state/project/store.ts";
import { discover } from "../../state/runs/discovery.ts";
import { forecast } from "../../state/runs/forecasting.ts";
import { hasModels, useInterrupted, useIsRunning, useShownRun } from "../../state/runs/run.ts";
import { stop, train } from "../../state/runs/training.ts";
import { useView } from "../../state/view/view.ts";
import { Button, onFirstClick } from "../Button.tsx";
import { fieldsAreValid, plainOptions, SelectField } from "../fields.tsx";
import { HorizonField } from "./ForecastFields.tsx";
import { PredictForField } from "./PredictForField.tsx";
import styles from "./run-bar.module.css";
import { Plan, RunProgress } from "./Status.tsx";
import { Suggestion } from "./Suggestion.tsx";

const JOB_OPTIONS = Object.entries(JOBS).map(([job, { label }]) => [job as Job, label] as const);
const STARTS: Record<Job, () => Promise<void>> = {
  predict: train,
  forecast,
  clusters: discover,
  outliers: discover,
};

/** Whether the results on show, or a run that can be resumed, already answer the set-up. */
function useIsAnswered(job: Job): boolean {
  const [entry, run, interrupted] = [useEntry(), useShownRun(), useInterrupted()];
  if (job === "forecast") return isForecastOf(entry?.forecast, entry);
  if (job !== "predict") return isDiscoveryOf(entry?.[job], entry);
  return [...(run && hasModels(run) ? [run] : []), ...interrupted].some((one) => isSetUpOf(one, entry));
}

/** The question, and the choices that a first answer needs, above every screen that leads to it. */
export function RunBar() {
  const experiment = useExperiment();
  const columns = usePreparedTable()?.columns;
  const targets = useMemo(() => plainOptions(columns?.map(({ name }) => name) ?? []), [columns]);
  const [job, asked, running] = [jobOf(experiment), isAsked(experiment), useIsRunning()];
  const stopWork = useView(({ work }) => work?.stop);
  const isAnswered = useIsAnswered(job);
  const target = targetOf(experiment);
  return (
    <section aria-label="Question" className={styles.bar}>
      <div className={styles.job}>
        <SelectField
          inline
          label="Job"
          value={job}
          options={JOB_OPTIONS}
          disabled={running}
          onChange={act.chooseJob}
        />
      </div>
      {JOBS[job].needsTarget && (
        <div className={styles.target}>
          <SelectField
            inline
            label="Target"
            placeholder="Choose a column"
            value={columns?.find(({ name }) => name === target)?.name}
            options={targets}
            disabled={running}
            onChange={act.chooseTarget}
          />
        </div>
      )}
      {asked && job === "forecast" && <HorizonField disabled={running} />}
      {asked && job === "predict" && (
        <div className={styles.question}>
          <PredictForField disabled={running} />
        </div>
      )}
      <div className={styles.status}>
        {running ? <RunProgress /> : asked ? <Plan /> : <Suggestion job={job} />}
      </div>
      {running ? (
        <Button onClick={onFirstClick(stopWork ?? stop)}>
          <Square />
          Stop
        </Button>
      ) : (
        <Button
          look={isAnswered ? "secondary" : "primary"}
          disabled={!asked}
          onClick={() => fieldsAreValid() && STARTS[job]()}
        >
          <Play />
          {JOBS[job].verb}
        </Button>
      )}
    </section>
  );
}
