import { Trash2 } from "lucide-react";
import type { ModelSpec } from "../../../src/experiment/spec/schema.ts";
import type { Parameter } from "../../../src/models/parameters.ts";
import { formatCount } from "../../../src/present/format.ts";
import { count, FAMILIES, lossParams, resolveParams } from "../../../src/worker/declarations.ts";
import { Button, onFirstClick } from "../../components/Button.tsx";
import { Input } from "../../components/fields.tsx";
import { ModelDot } from "../../components/ModelDot.tsx";
import { checkedText } from "../../components/syntax.ts";
import { ModelEncoding } from "./EncodingRows.tsx";
import { Folded } from "./form-fields.tsx";
import { gridSize, withFixed, withSwept, type SetUpProps } from "./form-values.ts";
import { ParameterRow } from "./ParameterRow.tsx";
import { SearchFields } from "./SearchFields.tsx";
import styles from "./train.module.css";

const NAME = checkedText((name) => (name ? undefined : "Give the model a name."));

interface ModelEditorProps {
  model: ModelSpec;
  colour: string;
  /** How many of its cells the search tries, once that is known. */
  cellCount?: number;
  setUp: SetUpProps;
  onChange: (model: ModelSpec) => void;
  onRemove?: () => void;
}

function describeSize(model: ModelSpec, tried: number | undefined, foldCount: number | undefined): string {
  const all = gridSize(model);
  const method = model.search?.method ?? "grid";
  const cells = method === "grid" ? all : (tried ?? all);
  const size =
    cells < all ? `${formatCount(cells)} of ${count(all, "cell")} (${method})` : count(all, "cell");
  return foldCount ? `${size} × ${count(foldCount, "fold")} = ${count(cells * foldCount, "fit")}` : size;
}

export function ModelEditor({ model, colour, cellCount, setUp, onChange, onRemove }: ModelEditorProps) {
  const { review } = setUp;
  const { params = {}, grid = {} } = model;
  const family = FAMILIES[model.kind];
  const fromFormula = review.hasIntercept ? {} : family.withoutIntercept;
  const resolved = resolveParams(model.kind, {
    ...fromFormula,
    ...lossParams(setUp.experiment.loss),
    ...params,
  });
  const isSet = ({ name }: Parameter) => name in params || name in grid;
  const hasEffect = ({ onlyWhen, tasks }: Parameter) =>
    (!tasks || tasks.includes(review.task)) &&
    (!onlyWhen || (grid[onlyWhen.name] ?? [resolved[onlyWhen.name]]).includes(onlyWhen.value));
  // One that is set stays in sight even without effect, or it could never be put right.
  const parameters = family.parameters.filter((parameter) => hasEffect(parameter) || isSet(parameter));
  const advanced = parameters.filter((parameter) => parameter.advanced);

  const row = (parameter: Parameter) => (
    <ParameterRow
      key={parameter.name}
      parameter={parameter}
      value={resolved[parameter.name]}
      values={grid[parameter.name]}
      onFix={(value) => onChange(withFixed(model, parameter.name, value))}
      onSweep={(values) => onChange(withSwept(model, parameter.name, values))}
    />
  );

  return (
    <div role="group" aria-label={model.name} className={styles.model}>
      <div className={styles.modelHead} title={family.help}>
        <ModelDot colour={colour} />
        <Input
          aria-label="Name"
          value={model.name}
          syntax={NAME}
          onChange={(name) => onChange({ ...model, name })}
        />
        <small>
          {model.name !== family.label && `${family.label} · `}
          {describeSize(model, cellCount, review.foldCount)}
        </small>
        <Button
          look="quiet"
          aria-label={`Remove ${model.name}`}
          disabled={!onRemove}
          onClick={onRemove && onFirstClick(onRemove)}
        >
          <Trash2 />
        </Button>
      </div>
      {parameters.filter((parameter) => !parameter.advanced).map(row)}
      <Folded title="Advanced" set={advanced.filter(isSet).length + Number(model.search !== undefined)}>
        <div className={styles.advanced}>
          {(gridSize(model) > 1 || model.search) && <SearchFields model={model} onChange={onChange} />}
          {advanced.map(row)}
        </div>
      </Folded>
      <ModelEncoding {...setUp} model={model} onChange={onChange} />
    </div>
  );
}
