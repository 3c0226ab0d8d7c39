import { Trash2 } from "lucide-react";
import type { Review } from "../../../src/experiment/review.ts";
import type { ModelSpec } from "../../../src/experiment/schema.ts";
import type { Parameter } from "../../../src/models/parameters.ts";
import { count, LEARNERS, resolveParams } from "../../../src/worker/schemas.ts";
import { Button } from "../../components/Button.tsx";
import { Disclosure, TextInput } from "../../components/fields.tsx";
import { ModelDot } from "../../components/model-colours.tsx";
import { ParameterRow } from "./ParameterRow.tsx";
import styles from "./train.module.css";

interface ModelEditorProps {
  model: ModelSpec;
  colour: string;
  review: Review;
  onChange: (model: ModelSpec) => void;
  onRemove?: () => void;
}

function describeSize({ grid = {} }: ModelSpec, foldCount: number | undefined): string {
  const cells = Object.values(grid).reduce((product, values) => product * values.length, 1);
  if (!foldCount) return count(cells, "cell");
  return `${count(cells, "cell")} × ${count(foldCount, "fold")} = ${count(cells * foldCount, "fit")}`;
}

export function ModelEditor({ model, colour, review, onChange, onRemove }: ModelEditorProps) {
  const { params = {}, grid = {} } = model;
  const learner = LEARNERS[model.kind];
  const resolved = resolveParams(model.kind, params);
  const isSet = ({ name }: Parameter) => name in params || name in grid;
  const hasEffect = ({ tasks, onlyWhen }: Parameter) =>
    (tasks?.includes(review.task) ?? true) &&
    (!onlyWhen || (grid[onlyWhen.name] ?? [resolved[onlyWhen.name]]).includes(onlyWhen.value));
  // One that is set stays in sight even without effect, or it could never be put right.
  const parameters = learner.parameters.filter((parameter) => hasEffect(parameter) || isSet(parameter));
  const advanced = parameters.filter((parameter) => parameter.advanced);
  const advancedSet = advanced.filter(isSet).length;

  function row(parameter: Parameter) {
    const { [parameter.name]: _value, ...otherParams } = params;
    const { [parameter.name]: values, ...otherGrid } = grid;
    return (
      <ParameterRow
        key={parameter.name}
        parameter={parameter}
        value={resolved[parameter.name]}
        values={values}
        onFix={(value) =>
          onChange({ ...model, params: { ...params, [parameter.name]: value }, grid: otherGrid })
        }
        onSweep={(swept) =>
          onChange({ ...model, params: otherParams, grid: { ...grid, [parameter.name]: swept } })
        }
      />
    );
  }

  return (
    <div role="group" aria-label={model.name} className={styles.model}>
      <div className={styles.modelHead} title={learner.help}>
        <ModelDot colour={colour} />
        <TextInput
          aria-label="Name"
          value={model.name}
          problem={model.name ? undefined : "Give the model a name."}
          onChange={(name) => onChange({ ...model, name })}
        />
        <small>
          {model.name !== learner.label && `${learner.label} · `}
          {describeSize(model, review.foldCount)}
        </small>
        <Button look="quiet" aria-label={`Remove ${model.name}`} disabled={!onRemove} onClick={onRemove}>
          <Trash2 />
        </Button>
      </div>
      {parameters.filter((parameter) => !parameter.advanced).map(row)}
      <Disclosure summary={advancedSet > 0 ? `Advanced (${advancedSet} set)` : "Advanced"}>
        <div className={styles.advanced}>{advanced.map(row)}</div>
      </Disclosure>
    </div>
  );
}
