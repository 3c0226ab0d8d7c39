import { Play, Square } from "lucide-react";
import { useMemo } from "react";
import type { Review } from "../../src/experiment/plan/review.ts";
import type { Experiment } from "../../src/experiment/spec/schema.ts";
import { BACKEND_LABELS } from "../../src/present/format.ts";
import { count, DEFAULT_EFFORT, isAutomatic, TASKS } from "../../src/worker/declarations.ts";
import { usePreparedTable, usePreview } from "../state/engine/preview.ts";
import { hasGoal, targetOf } from "../state/experiment/formula.ts";
import { isForecastOf, isSetUpOf } from "../state/project/document.ts";
import { act, useEntry, useExperiment, useProject } from "../state/project/store.ts";
import { hasModels, useInterrupted, useIsRunning, useShownRun } from "../state/runs/run.ts";
import { stop, train } from "../state/runs/training.ts";
import { forecast, stopForecast } from "../state/runs/forecasting.ts";
import { useView } from "../state/view/view.ts";
import layout from "../styles/layout.module.css";
import { Button, onFirstClick } from "./Button.tsx";
import { fieldsAreValid, plainOptions, Select, SelectField } from "./fields.tsx";
import { ForecastPlan, HorizonField } from "./ForecastFields.tsx";
import { PredictForField } from "./PredictForField.tsx";
import { ProgressBar } from "./ProgressBar.tsx";
import styles from "./shell.module.css";

const BACKENDS = (["auto", "cpu", "webgpu"] as const).map((name) => [name, BACKEND_LABELS[name]] as const);

const JOBS = [
  ["predict", "Predict a column"],
  ["forecast", "Forecast"],
] as const;

function describePlan({ task, classes, columns, models }: Review, experiment: Experiment): string {
  const goal = TASKS[task].isAmount ? "Regression" : count(classes.length, "class", "classes");
  return [
    goal,
    count(columns.filter(({ used }) => used).length, "feature"),
    isAutomatic(experiment)
      ? `automatic, ${experiment.effort ?? DEFAULT_EFFORT} effort`
      : count(models.length, "model"),
  ].join(" · ");
}

function Plan({ hasTarget }: { hasTarget: boolean }) {
  const { review, problem } = usePreview();
  const experiment = useExperiment();
  if (!hasTarget) return <p className={layout.truncate}>The column that the models will predict.</p>;
  if (problem !== undefined) return <p className={`${layout.truncate} ${layout.danger}`}>Not ready to run</p>;
  if (experiment.forecast) return <ForecastPlan />;
  return <p className={layout.truncate}>{review ? describePlan(review, experiment) : "Checking…"}</p>;
}

function RunProgress() {
  const fraction = useView((state) => state.live?.fraction ?? state.forecasting ?? 0);
  const doing = useView(({ live, stopping, forecasting }) => {
    if (stopping) return "Stopping…";
    if (forecasting !== undefined) return "Backtesting and forecasting";
    const model = live?.report?.models.find(({ name }) => name === live.model);
    return model ? `Fitting ${model.name} on ${BACKEND_LABELS[model.backend]}` : "Preparing the rows…";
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

/** The choices that a first result needs, above every screen that leads to it. */
export function RunBar() {
  const [entry, experiment, run] = [useEntry(), useExperiment(), useShownRun()];
  const columns = usePreparedTable()?.columns;
  const targets = useMemo(() => plainOptions(columns?.map(({ name }) => name) ?? []), [columns]);
  const backend = useProject((project) => project.backend);
  const isForecast = experiment.forecast !== undefined;
  const isForecasting = useView((state) => state.forecasting !== undefined);
  const running = useIsRunning();
  const upToDate = isForecast
    ? isForecastOf(entry?.forecast, entry)
    : run !== undefined && isSetUpOf(run, entry) && hasModels(run);
  const offersResume = useInterrupted().some((other) => isSetUpOf(other, entry));
  const target = targetOf(experiment);
  const hasTarget = hasGoal(experiment);
  return (
    <div className={styles.runBar}>
      <Select
        aria-label="Job"
        value={isForecast ? "forecast" : "predict"}
        options={JOBS}
        disabled={running}
        onChange={(job) => act.editExperiment({ forecast: job === "forecast" ? (entry?.forecast?.experiment.forecast ?? {}) : undefined })}
      />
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
      {hasTarget && isForecast && <HorizonField disabled={running} />}
      {hasTarget && !isForecast && (
        <div className={styles.question}>
          <PredictForField disabled={running} />
        </div>
      )}
      <div className={styles.status}>{running ? <RunProgress /> : <Plan hasTarget={hasTarget} />}</div>
      {!isForecast && (
        <SelectField
          inline
          label="Run on"
          value={backend}
          options={BACKENDS}
          disabled={running}
          onChange={act.chooseBackend}
        />
      )}
      {running ? (
        <Button onClick={onFirstClick(isForecasting ? stopForecast : stop)}>
          <Square />
          Stop
        </Button>
      ) : (
        <Button
          look={upToDate || offersResume ? "secondary" : "primary"}
          disabled={!hasTarget}
          onClick={() => fieldsAreValid() && (isForecast ? forecast() : train())}
        >
          <Play />
          {isForecast ? "Forecast" : "Train"}
        </Button>
      )}
    </div>
  );
}
