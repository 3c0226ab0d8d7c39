import { useState } from "react";
import type { ReadOptions } from "../../../src/io/read-options.ts";
import { TextField } from "../../components/fields.tsx";

type Sample = ReadOptions["sample"];

const textOf = ({ rows, fraction }: Sample = {}) =>
  fraction === undefined ? String(rows ?? "") : `${Number((fraction * 100).toPrecision(12))}%`;

function sizeIn(text: string): Sample {
  const amount = Number(text.replace(/,(?=\d{3}\b)|%$/g, ""));
  if (text.endsWith("%")) return amount > 0 && amount <= 100 ? { fraction: amount / 100 } : undefined;
  return Number.isSafeInteger(amount) && amount > 0 ? { rows: amount } : undefined;
}

const PROBLEM = "Give a number of rows, or a share such as 5%.";

export function SampleFields({ sample, onChange }: { sample: Sample; onChange: (sample: Sample) => void }) {
  const [text, setText] = useState(textOf(sample));
  const problem = text.trim() !== "" && !sizeIn(text.trim()) ? PROBLEM : undefined;
  return (
    <>
      <TextField
        label="Sample"
        help="Such as 50000 or 5%"
        ref={(input) => input?.setCustomValidity(problem ?? "")}
        placeholder="Every row"
        value={text}
        problem={problem}
        onChange={(typed) => {
          setText(typed);
          const size = sizeIn(typed.trim());
          if (size || typed.trim() === "") onChange(size && { ...size, seed: sample?.seed });
        }}
      />
      {sample && (
        <TextField
          label="Its seed"
          type="number"
          placeholder="Default"
          value={String(sample.seed ?? "")}
          onChange={(seed) => onChange({ ...sample, seed: seed === "" ? undefined : Number(seed) })}
        />
      )}
    </>
  );
}
