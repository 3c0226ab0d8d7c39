import { formatCount } from "../../../src/present/format.ts";
import {
  asksForAmount,
  METRICS,
  supervisedTask,
  TASK_NAMES,
  TASKS,
} from "../../../src/worker/declarations.ts";
import { BarList } from "../../charts/BarList.tsx";
import { Card } from "../../components/Card.tsx";
import { plainOptions, SelectField } from "../../components/fields.tsx";
import { editExperiment } from "../../state/project/store.ts";
import { AmountFields } from "./AmountFields.tsx";
import type { SetUpProps } from "./form-values.ts";
import { MonotoneFields } from "./MonotoneFields.tsx";
import styles from "./train.module.css";
import { WeightFields } from "./WeightFields.tsx";

export function GoalCard(setUp: SetUpProps) {
  const { experiment, review } = setUp;
  const task = supervisedTask(experiment) ?? review.task;
  const metric = experiment.metric ?? review.metric;
  const metrics = [...new Set([...review.metrics, metric])];
  const labels = review.classes.map(({ label }) => label);
  return (
    <Card title="Goal" note={`Predict ${review.target}`}>
      <div className={styles.fields}>
        <SelectField
          label="Task"
          help={experiment.task === undefined && "Detected from the values."}
          value={task}
          options={TASK_NAMES.map((name) => [name, TASKS[name].label] as const)}
          onChange={(task) => editExperiment({ task, positive: undefined, metric: undefined })}
        />
        <SelectField
          label="Pick the best by"
          help={METRICS[metric].help}
          value={metric}
          options={metrics.map((name) => [name, METRICS[name].label] as const)}
          onChange={(metric) => editExperiment({ metric })}
        />
        {TASKS[task].hasThreshold && labels.length === 2 && (
          <SelectField
            label="Positive class"
            value={String(experiment.positive ?? labels[1])}
            options={plainOptions(labels.toSorted())}
            onChange={(positive) => editExperiment({ positive })}
          />
        )}
      </div>
      {labels.length > 0 && (
        <BarList
          nameLabel="Class"
          valueLabel="Rows"
          colour="var(--faint)"
          mostShown={5}
          bars={review.classes.map(({ label, count }) => ({
            name: label,
            size: count,
            text: formatCount(count),
          }))}
        />
      )}
      {(TASKS[task].isAmount || asksForAmount(experiment)) && <AmountFields {...setUp} />}
      {(!TASKS[task].isPerClass || experiment.monotone) && <MonotoneFields {...setUp} />}
      <WeightFields {...setUp} />
    </Card>
  );
}
