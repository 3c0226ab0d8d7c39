import { SelectField } from "../../components/fields.tsx";
import { editExperiment } from "../../state/project/store.ts";
import { ColumnField, Folded } from "./form-fields.tsx";
import { namesOfType, type SetUpProps } from "./form-values.ts";
import styles from "./train.module.css";

const DIRECTIONS = [
  ["1", "Predictions never fall"],
  ["-1", "Predictions never rise"],
  ["", "No constraint"],
] as const;

export function MonotoneFields({ experiment: { monotone = {} }, review, columns }: SetUpProps) {
  const names = Object.keys(monotone);
  const numbers = new Set(namesOfType(columns, "integer", "number", "boolean"));
  const open = review.columns
    .filter(({ name, used }) => used && numbers.has(name) && !names.includes(name))
    .map(({ name }) => name);
  function constrain(name: string, direction: (typeof DIRECTIONS)[number][0]) {
    const all = Object.entries({ ...monotone, [name]: direction === "1" ? (1 as const) : (-1 as const) });
    const kept = all.filter(([other]) => direction !== "" || other !== name);
    editExperiment({ monotone: kept.length > 0 ? Object.fromEntries(kept) : undefined });
  }
  return (
    <Folded title="One direction only" set={names.length}>
      <div className={styles.fields}>
        {names.map((name) => (
          <SelectField
            key={name}
            label={`As ${name} grows`}
            value={monotone[name] > 0 ? "1" : "-1"}
            options={DIRECTIONS}
            onChange={(direction) => constrain(name, direction)}
          />
        ))}
        <ColumnField
          label="Constrain a column"
          help="Predictions then move only one way with it (monotone)."
          value={undefined}
          among={open}
          onChange={(name) => name !== undefined && constrain(name, "1")}
        />
      </div>
    </Folded>
  );
}
