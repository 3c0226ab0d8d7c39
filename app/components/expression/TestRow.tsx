import { Calculator, Columns2, X } from "lucide-react";
import { useId } from "react";
import type { ColumnProfile } from "../../../src/table/profile.ts";
import { Button } from "../Button.tsx";
import controls from "../controls.module.css";
import { plainOptions, Select, TextInput } from "../fields.tsx";
import { BLANK_TEST, COMPARISONS, comparisonsFor, type Test } from "./condition.ts";
import styles from "./expression.module.css";
import { ARITHMETIC, typeOf } from "./literals.ts";

interface TestProps {
  test: Test;
  columns: readonly ColumnProfile[];
  onChange: (test: Test) => void;
}

function Operand({ test, columns, onChange }: TestProps) {
  const listId = useId();
  const { takes } = COMPARISONS[test.comparison];
  const { type, distribution } = columns.find(({ name }) => name === test.column) ?? {};
  const setValue = (value: string) => onChange({ ...test, value });
  const placeholder = type === "datetime" ? "2024-03-25" : "Value";
  if (takes === "nothing") return null;
  if (takes === "list") {
    return (
      <textarea
        aria-label="Values"
        className={controls.input}
        rows={3}
        placeholder="One on each line"
        value={test.value}
        onChange={({ target }) => setValue(target.value)}
      />
    );
  }
  if (takes === "range") {
    return (
      <>
        <TextInput aria-label="From" placeholder="From" value={test.value} onChange={setValue} />
        <TextInput
          aria-label="To"
          placeholder="To"
          value={test.upper}
          onChange={(upper) => onChange({ ...test, upper })}
        />
      </>
    );
  }
  if (takes === "valueOrColumn" && test.withColumn) {
    return (
      <Select
        aria-label="Other column"
        placeholder="Other column"
        value={test.value || undefined}
        options={plainOptions(columns.map(({ name }) => name))}
        onChange={setValue}
      />
    );
  }
  const levels = distribution?.kind === "levels" ? distribution.top : undefined;
  return (
    <>
      <TextInput
        aria-label="Value"
        placeholder={placeholder}
        list={levels && listId}
        value={test.value}
        onChange={setValue}
      />
      <datalist id={listId}>
        {levels?.map(({ label }) => (
          <option key={label} value={label} />
        ))}
      </datalist>
    </>
  );
}

/** One test of a condition, which reads as a sentence. */
export function TestRow({ label, onRemove, ...props }: TestProps & { label: string; onRemove?: () => void }) {
  const { test, columns, onChange } = props;
  const { arithmetic } = test;
  const type = typeOf(test.column, columns);

  function chooseColumn(column: string) {
    const chosen = typeOf(column, columns);
    const keeps = type === undefined ? comparisonsFor(chosen).includes(test.comparison) : chosen === type;
    onChange(keeps ? { ...test, column } : { ...BLANK_TEST, column, comparison: comparisonsFor(chosen)[0] });
  }

  return (
    <div role="group" aria-label={label} className={styles.test}>
      <div className={styles.subject}>
        <Select
          aria-label="Column"
          placeholder="Choose a column"
          value={test.column || undefined}
          options={plainOptions(columns.map(({ name }) => name))}
          onChange={chooseColumn}
        />
        {(type === "integer" || type === "number") && (
          <Button
            look="quiet"
            aria-label="Calculate first"
            aria-pressed={arithmetic !== undefined}
            onClick={() =>
              onChange({ ...test, arithmetic: arithmetic ? undefined : { operator: "%", operand: "" } })
            }
          >
            <Calculator />
          </Button>
        )}
        {COMPARISONS[test.comparison].takes === "valueOrColumn" && (
          <Button
            look="quiet"
            aria-label="Compare with a column"
            aria-pressed={test.withColumn}
            onClick={() => onChange({ ...test, withColumn: !test.withColumn, value: "" })}
          >
            <Columns2 />
          </Button>
        )}
        {onRemove && (
          <Button look="quiet" aria-label={`Delete ${label.toLowerCase()}`} onClick={onRemove}>
            <X />
          </Button>
        )}
      </div>
      {arithmetic && (
        <div className={styles.parts}>
          <Select<string>
            aria-label="Operation"
            value={arithmetic.operator}
            options={ARITHMETIC}
            onChange={(operator) => onChange({ ...test, arithmetic: { ...arithmetic, operator } })}
          />
          <TextInput
            aria-label="Number"
            placeholder="Number"
            inputMode="decimal"
            value={arithmetic.operand}
            onChange={(operand) => onChange({ ...test, arithmetic: { ...arithmetic, operand } })}
          />
        </div>
      )}
      <div className={styles.parts}>
        <Select
          aria-label="Comparison"
          value={test.comparison}
          options={comparisonsFor(type).map((name) => [name, COMPARISONS[name].label] as const)}
          onChange={(comparison) =>
            onChange({
              ...test,
              comparison,
              ...(test.withColumn &&
                COMPARISONS[comparison].takes !== "valueOrColumn" && { withColumn: false, value: "" }),
            })
          }
        />
        <Operand {...props} />
      </div>
    </div>
  );
}
