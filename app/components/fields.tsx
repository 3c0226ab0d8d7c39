import { ChevronRight } from "lucide-react";
import { useId, useState, type ComponentProps, type ReactNode } from "react";
import styles from "./controls.module.css";

interface FieldProps {
  label: ReactNode;
  help?: ReactNode;
  /** The label stands beside the control, not above it. */
  inline?: boolean;
  children: (id: string) => ReactNode;
}

export function Field({ label, help, inline, children }: FieldProps) {
  const id = useId();
  return (
    <div className={inline ? styles.inline : styles.field}>
      <label htmlFor={id}>{label}</label>
      {children(id)}
      {help && <small>{help}</small>}
    </div>
  );
}

type SelectProps<Value> = Omit<ComponentProps<"select">, "value" | "onChange"> & {
  value: Value | undefined;
  options: readonly (readonly [value: Value, label: string])[];
  /** Shown while there is no value. */
  placeholder?: string;
  onChange: (value: Value) => void;
};

export function Select<Value extends string>({
  value,
  options,
  placeholder,
  onChange,
  ...select
}: SelectProps<Value>) {
  return (
    <select
      className={styles.select}
      value={value ?? ""}
      onChange={({ target }) => onChange(target.value as Value)}
      {...select}
    >
      {value === undefined && (
        <option value="" disabled>
          {placeholder}
        </option>
      )}
      {options.map(([option, label]) => (
        <option key={option} value={option}>
          {label}
        </option>
      ))}
    </select>
  );
}

export function SelectField<Value extends string>({
  label,
  help,
  inline,
  ...select
}: Omit<FieldProps, "children"> & SelectProps<Value>) {
  return <Field {...{ label, help, inline }}>{(id) => <Select id={id} {...select} />}</Field>;
}

/** Options that are their own labels. */
export const plainOptions = (values: readonly string[]) => values.map((value) => [value, value] as const);

type TextInputProps = Omit<ComponentProps<"input">, "value" | "onChange"> & {
  value: string;
  problem?: string;
  onChange: (text: string) => void;
};

/** Reports every keystroke, but shows the text as typed until it loses the focus, so that `0.` can become `0.5`. */
export function TextInput({ value, problem, onChange, ...input }: TextInputProps) {
  const [typed, setTyped] = useState<string>();
  const problemId = useId();
  return (
    <div className={styles.field}>
      <input
        className={styles.input}
        value={typed ?? value}
        autoComplete="off"
        spellCheck={false}
        aria-invalid={problem !== undefined}
        aria-describedby={problem && problemId}
        onChange={({ target }) => {
          setTyped(target.value);
          onChange(target.value);
        }}
        onBlur={() => setTyped(undefined)}
        {...input}
      />
      {problem && (
        <small id={problemId} className={styles.problem}>
          {problem}
        </small>
      )}
    </div>
  );
}

export function TextField({ label, help, ...input }: Pick<FieldProps, "label" | "help"> & TextInputProps) {
  return <Field {...{ label, help }}>{(id) => <TextInput id={id} {...input} />}</Field>;
}

export function Checkbox({
  checked,
  onChange,
  children,
}: {
  checked: boolean;
  onChange: (checked: boolean) => void;
  children: ReactNode;
}) {
  return (
    <label className={styles.checkbox}>
      <input type="checkbox" checked={checked} onChange={({ target }) => onChange(target.checked)} />
      {children}
    </label>
  );
}

export function Disclosure({ summary, children }: { summary: ReactNode; children: ReactNode }) {
  const [open, setOpen] = useState(false);
  return (
    <details className={styles.disclosure} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        <ChevronRight />
        {summary}
      </summary>
      {open && children}
    </details>
  );
}
