import type { ReactNode } from "react";
import { Disclosure, plainOptions, SelectField, TextField } from "../../components/fields.tsx";
import { numberText, parseNumber } from "./form-values.ts";

interface NumberFieldProps {
  label: string;
  help?: string;
  value: number;
  valid: boolean;
  /** Shown when the value is not valid. */
  rule: string;
  disabled?: boolean;
  onChange: (value: number) => void;
}

export function NumberField({ label, help, value, valid, rule, disabled, onChange }: NumberFieldProps) {
  return (
    <TextField
      label={label}
      help={help}
      inputMode="decimal"
      value={numberText(value)}
      problem={valid ? undefined : rule}
      disabled={disabled}
      onChange={(text) => onChange(parseNumber(text))}
    />
  );
}

interface OwnSeedFieldProps {
  label: string;
  value: number | undefined;
  onChange: (seed: number | undefined) => void;
}

/** A seed that, left empty, follows the experiment's. */
export function OwnSeedField({ label, value, onChange }: OwnSeedFieldProps) {
  return (
    <TextField
      label={label}
      inputMode="numeric"
      placeholder="The main seed"
      value={numberText(value ?? NaN)}
      problem={Number.isSafeInteger(value ?? 0) ? undefined : "Give a whole number, or nothing."}
      onChange={(text) => onChange(text.trim() === "" ? undefined : parseNumber(text))}
    />
  );
}

interface ColumnFieldProps {
  label: string;
  help?: string;
  value: string | undefined;
  among: readonly string[];
  disabled?: boolean;
  onChange: (name: string | undefined) => void;
}

/** A column, or none. One that the table lacks is still shown, since the experiment names it. */
export function ColumnField({ value, among, onChange, ...field }: ColumnFieldProps) {
  return (
    <SelectField
      {...field}
      value={value ?? ""}
      options={[["", "None"], ...plainOptions([...new Set([...among, value ?? []].flat())])]}
      onChange={(name) => onChange(name || undefined)}
    />
  );
}

/** Settings that are folded away, with a count of those that are in use. */
export function Folded({ title, set, children }: { title: string; set: number; children: ReactNode }) {
  return <Disclosure summary={set > 0 ? `${title} (${set} set)` : title}>{children}</Disclosure>;
}
