/** Controls that override one of the reader's guesses. */
import { useState } from "react";
import { Checkbox, InputField, SelectField } from "../../components/fields.tsx";
import { checkedText, SPELLINGS } from "../../components/syntax.ts";
import styles from "./ReadingOptions.module.css";

export type Choices<Value> = readonly (readonly [value: Value, label: string])[];

const DETECT = "Detect";
const OTHER = "Other…";

export const DECIMAL_MARKS: Choices<"." | ","> = [
  [".", "Point (1.5)"],
  [",", "Comma (1,5)"],
];

export const DAY_ORDERS: Choices<boolean> = [
  [true, "Day first"],
  [false, "Month first"],
];

interface OverrideProps<Value> {
  label: string;
  value: Value | undefined;
  /** What the reader chose, if it was left to. */
  detected?: Value;
  choices: Choices<Value>;
  /** What having no value is called. */
  unset?: string;
  /** A box for text that is none of the choices. */
  other?: { label: string; problemOf: (text: string) => string | undefined };
  onChange: (value: Value | undefined) => void;
}

/** One of `choices`, or left to the reader. */
export function Override<Value>({
  label,
  value,
  detected,
  choices,
  unset = DETECT,
  other,
  onChange,
}: OverrideProps<Value>) {
  const [wantsOther, setWantsOther] = useState(false);
  const all = new Map<Value | undefined, string>([[undefined, unset], ...choices]);
  const isOther = other !== undefined && (wantsOther || !all.has(value));
  if (!isOther && !all.has(value)) all.set(value, "Set one by one");
  const texts = [...all.values(), ...(other ? [OTHER] : [])];
  const finding = detected === undefined ? undefined : `Detected: ${all.get(detected) ?? String(detected)}`;

  function choose(chosen: string) {
    setWantsOther(chosen === OTHER);
    onChange([...all].find(([, text]) => text === chosen)?.[0]);
  }

  return (
    <>
      <SelectField
        label={label}
        help={finding}
        value={isOther ? OTHER : all.get(value)}
        options={texts.map((text) => [text, text])}
        onChange={choose}
      />
      {isOther && (
        <InputField
          label={other.label}
          syntax={checkedText(other.problemOf)}
          value={String(value ?? "")}
          onChange={(text) => {
            setWantsOther(true);
            onChange((text || undefined) as Value);
          }}
        />
      )}
    </>
  );
}

/** `missing` takes the place of the usual spellings, and `alsoMissing` adds to them. */
interface Spellings {
  missing?: string[];
  alsoMissing?: string[];
}

interface SpellingsProps {
  label: string;
  /** Of the box that switches the usual spellings off. */
  onlyLabel: string;
  value: Spellings;
  placeholder: string;
  onChange: (spellings: Spellings) => void;
}

/** The spellings of a missing value. */
export function MissingSpellings({ label, onlyLabel, value, placeholder, onChange }: SpellingsProps) {
  const typed = [...(value.missing ?? []), ...(value.alsoMissing ?? [])];
  const isOnly = value.missing !== undefined;
  const change = (spellings: string[], only: boolean) =>
    onChange({
      missing: only ? spellings : undefined,
      alsoMissing: only || spellings.length === 0 ? undefined : spellings,
    });
  return (
    <div className={styles.spellings}>
      <InputField
        label={label}
        placeholder={isOnly ? "" : placeholder}
        syntax={SPELLINGS}
        value={typed}
        onChange={(spellings) => change(spellings, isOnly)}
      />
      <Checkbox checked={isOnly} onChange={(only) => change(typed, only)}>
        {onlyLabel}
      </Checkbox>
    </div>
  );
}
