import { Code, ListChecks, Plus } from "lucide-react";
import { useState } from "react";
import type { TableSummary } from "../../../src/worker/api.ts";
import layout from "../../styles/layout.module.css";
import { Button } from "../Button.tsx";
import { Select } from "../fields.tsx";
import {
  BLANK_TEST,
  draftOfCondition,
  readCondition,
  textOfCondition,
  type ConditionDraft,
} from "./condition.ts";
import { ExpressionEditor, type ExpressionEditorProps } from "./ExpressionEditor.tsx";
import styles from "./expression.module.css";
import { attempt } from "./literals.ts";
import { TestRow } from "./TestRow.tsx";

const JOINS = [
  ["AND", "All of these must hold"],
  ["OR", "Any of these must hold"],
] as const;

interface BuilderProps extends Pick<ExpressionEditorProps, "label" | "table" | "problem"> {
  draft: ConditionDraft;
  onChange: (draft: ConditionDraft) => void;
}

/** A condition that is built from choices, or typed. */
export function ConditionBuilder({ draft, onChange, ...editor }: BuilderProps) {
  const { columns } = editor.table;
  if (typeof draft === "string") {
    const built = readCondition(draft, columns);
    return (
      <div className={styles.tests}>
        <ExpressionEditor {...editor} isCondition value={draft} onChange={onChange} />
        {built && (
          <div>
            <Button look="quiet" onClick={() => onChange(built)}>
              <ListChecks />
              Build it from choices
            </Button>
          </div>
        )}
      </div>
    );
  }

  const { tests } = draft;
  function typeInstead() {
    if (typeof draft === "string") return;
    const finished = tests.filter(
      (test) => attempt(() => textOfCondition({ ...draft, tests: [test] }, columns)).written,
    );
    onChange(textOfCondition({ ...draft, tests: finished }, columns));
  }
  return (
    <div role="group" aria-label={editor.label} className={styles.tests}>
      <span className={styles.label}>{editor.label}</span>
      {tests.length > 1 && (
        <Select
          aria-label="Rules that must hold"
          value={draft.join}
          options={JOINS}
          onChange={(join) => onChange({ ...draft, join })}
        />
      )}
      {tests.map((test, index) => (
        <TestRow
          key={index}
          label={`Rule ${index + 1}`}
          test={test}
          columns={columns}
          onChange={(changed) => onChange({ ...draft, tests: tests.with(index, changed) })}
          onRemove={
            tests.length > 1 ? () => onChange({ ...draft, tests: tests.toSpliced(index, 1) }) : undefined
          }
        />
      ))}
      <div className={layout.spread}>
        <Button look="quiet" onClick={() => onChange({ ...draft, tests: [...tests, BLANK_TEST] })}>
          <Plus />
          Add a rule
        </Button>
        <Button look="quiet" onClick={typeInstead}>
          <Code />
          Type it
        </Button>
      </div>
    </div>
  );
}

/** The expression that a form has written, or what the form still lacks. */
export function Written({ expression, lack }: { expression?: string; lack?: string }) {
  if (lack !== undefined) return <small role="status">{lack}</small>;
  return expression ? <code className={styles.written}>{expression}</code> : null;
}

interface FieldProps {
  label: string;
  /** Empty while the choices are unfinished. */
  value: string;
  onChange: (value: string) => void;
  table: TableSummary;
}

/** The builder, for a caller that keeps only the expression. */
export function ConditionField({ value, onChange, ...builder }: FieldProps) {
  const { columns } = builder.table;
  const [held, setHeld] = useState<{ value: string; draft: ConditionDraft }>();
  const draft = held?.value === value ? held.draft : draftOfCondition(value, columns);

  function change(changed: ConditionDraft) {
    const { written = "" } = attempt(() => textOfCondition(changed, columns));
    setHeld({ value: written, draft: changed });
    onChange(written);
  }
  return (
    <div className={styles.tests}>
      <ConditionBuilder {...builder} draft={draft} onChange={change} />
      {typeof draft !== "string" && (
        <Written expression={value} lack={attempt(() => textOfCondition(draft, columns)).lack} />
      )}
    </div>
  );
}
