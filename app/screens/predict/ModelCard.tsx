import { FileOutput, FolderOpen, Save } from "lucide-react";
import { useState } from "react";
import type { ModelSummary } from "../../../src/worker/api.ts";
import { engine } from "../../../src/worker/client.ts";
import { count, TASKS } from "../../../src/worker/declarations.ts";
import { Button, FileButton } from "../../components/Button.tsx";
import { Card } from "../../components/Card.tsx";
import { Spinner } from "../../components/EmptyState.tsx";
import { OnnxNotes } from "../../components/ExportNotes.tsx";
import { SelectField } from "../../components/fields.tsx";
import { ThresholdSlider } from "../../components/ThresholdSlider.tsx";
import { useDerived } from "../../state/engine/cache.ts";
import { useHeld } from "../../state/engine/use-query.ts";
import { act, useProject } from "../../state/project/store.ts";
import {
  exportOnnx,
  intervalFor,
  levelsOf,
  loadedModel,
  loadModel,
  saveModel,
  type OnnxExport,
} from "../../state/runs/prediction.ts";
import { finishedModels, useShownRun, type Run } from "../../state/runs/run.ts";
import { setView, useView } from "../../state/view/view.ts";
import layout from "../../styles/layout.module.css";
import { JoinedTables } from "./JoinedTables.tsx";
import styles from "./predict.module.css";

export interface RunModel {
  run: Run;
  name: string;
}

/** No model of a run has an empty name. */
const LOADED = "";

function Description({ model: { method, task, target, classes, inputs, rows } }: { model: ModelSummary }) {
  const purpose = {
    binary: `${target} (${classes[1]} or ${classes[0]})`,
    multiclass: `${target} (${count(classes.length, "class", "classes")})`,
    regression: target,
    clusters: "finding each row's group",
    outliers: "finding unusual rows",
  }[task];
  const needed = inputs.map(({ name }) => name).join(", ");
  return (
    <span className={styles.description} title={needed}>
      {method} for {purpose}.{rows !== undefined && ` It learnt from ${count(rows, "row")}.`} It reads{" "}
      {count(inputs.length, "column")}: {needed}.
    </span>
  );
}

function RunModelDescription({ run, value, error }: { run: Run; value?: ModelSummary; error?: string }) {
  if (value) return <Description model={value} />;
  if (error !== undefined || !run.report.refit) return error ?? "Loading…";
  return (
    <span role="status" className={styles.waiting}>
      <Spinner />
      Fitting it again on all rows, the test rows too. Scoring and saving wait for that.
    </span>
  );
}

function IntervalChoice({ levels }: { levels: number[] }) {
  const interval = useView(() => intervalFor(levels));
  if (levels.length === 0) return null;
  const options = levels.map(
    (level) => [String(level), `Holds ${Math.round(100 * level)}% of true values`] as const,
  );
  return (
    <SelectField
      inline
      label="Prediction interval"
      value={String(interval ?? "")}
      options={[["", "None"], ...options]}
      onChange={(level) => setView({ interval: level ? Number(level) : undefined })}
    />
  );
}

export function ModelCard({ fromRun }: { fromRun?: RunModel }) {
  const [loaded, run] = [useDerived(loadedModel), useShownRun()];
  const fileName = useProject((project) => project.loadedModel?.file.name);
  const report = run?.released ? undefined : run?.report;
  const options = (report ? finishedModels(report) : []).map(
    ({ name }) =>
      [name, name === report?.winner ? `${name} (${run?.isGoing ? "best so far" : "best"})` : name] as const,
  );
  if (fileName) options.push([LOADED, fileName]);
  const kept = useHeld(engine.keepModel, fromRun !== undefined && [fromRun.run.id, fromRun.name]);
  const savedThreshold = fromRun ? undefined : loaded?.threshold;
  const inUse = fromRun ? `${fromRun.run.id} ${fromRun.name}` : loaded?.id;
  const [exported, setExported] = useState<OnnxExport & { of?: string }>();
  return (
    <Card
      title={fromRun?.name ?? loaded?.name ?? ""}
      note={
        fromRun ? (
          <RunModelDescription run={fromRun.run} {...kept} />
        ) : (
          loaded && <Description model={loaded} />
        )
      }
      actions={
        <>
          <FileButton label="Saved model" onFile={(file) => loadModel(file)}>
            <FolderOpen />
            Load model
          </FileButton>
          <Button onClick={saveModel}>
            <Save />
            Save model
          </Button>
          <Button
            title="For other programs and languages"
            onClick={() => exportOnnx((done) => setExported({ ...done, of: inUse }))}
          >
            <FileOutput />
            Export ONNX
          </Button>
        </>
      }
    >
      <div className={styles.choices}>
        <SelectField
          inline
          label="Model in use"
          value={fromRun?.name ?? LOADED}
          options={options}
          onChange={(name) => (name === LOADED ? act.pickLoadedModel() : act.pickModel(name))}
        />
        {fromRun && TASKS[fromRun.run.report.task].hasThreshold && (
          <ThresholdSlider run={fromRun.run} model={fromRun.name} />
        )}
        <IntervalChoice
          levels={fromRun ? levelsOf(fromRun.run, fromRun.name) : (loaded?.intervalLevels ?? [])}
        />
        {savedThreshold !== undefined && (
          <p className={layout.muted}>Saved with a threshold of {savedThreshold}</p>
        )}
      </div>
      <JoinedTables model={fromRun ? kept.value : loaded} />
      {exported && exported.of === inUse && (
        <OnnxNotes notices={exported.notices}>Exported {exported.fileName}.</OnnxNotes>
      )}
    </Card>
  );
}
