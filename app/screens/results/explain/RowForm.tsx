import { RotateCcw } from "lucide-react";
import { memo, useId, useState } from "react";
import type { WhatIfField } from "../../../../src/explain/what-if.ts";
import { Button } from "../../../components/Button.tsx";
import controls from "../../../components/controls.module.css";
import { plainOptions, Select, TextInput } from "../../../components/fields.tsx";
import { editCell } from "../../../state/view/what-if.ts";
import layout from "../../../styles/layout.module.css";
import styles from "./explain.module.css";

const MOST_LISTED = 30;
const MOST_UNSEARCHED = 12;
const MOST_FIELDS = 200;

interface CellProps {
  owner: string;
  field: WhatIfField;
  original: string;
  edit?: string;
}

const Cell = memo(function Cell({
  owner,
  field: { name, type, choices, isText },
  original,
  edit,
}: CellProps) {
  const id = useId();
  const value = edit ?? original;
  const onChange = (text: string) => editCell(owner, name, text === original ? undefined : text);
  const isListed = choices.length > 0 && choices.length <= MOST_LISTED;
  const options =
    type === "boolean"
      ? choices.map((label, at) => [String(at === 1), label] as const)
      : plainOptions([...new Set([...choices, original])].filter(Boolean));
  return (
    <div className={styles.cell} data-edited={edit !== undefined || undefined}>
      <label htmlFor={id} className={layout.truncate} title={name}>
        {name}
      </label>
      {isText ? (
        <textarea
          id={id}
          className={controls.input}
          rows={7}
          dir="auto"
          placeholder="(blank)"
          value={value}
          onChange={({ target }) => onChange(target.value)}
        />
      ) : isListed ? (
        <Select id={id} value={value} options={[...options, ["", "(blank)"]]} onChange={onChange} />
      ) : (
        <TextInput
          id={id}
          value={type === "datetime" ? value.replace("T00:00:00", "").replace("T", " ") : value}
          placeholder={type === "datetime" ? "(blank) YYYY-MM-DD" : "(blank)"}
          list={choices.length > 0 ? `${id}levels` : undefined}
          onChange={onChange}
        />
      )}
      {edit !== undefined && (
        <Button
          look="quiet"
          aria-label={`Reset ${name}`}
          onClick={() => {
            editCell(owner, name);
            document.getElementById(id)?.focus();
          }}
        >
          <RotateCcw />
        </Button>
      )}
      {!isListed && choices.length > 0 && (
        <datalist id={`${id}levels`}>
          {choices.map((level) => (
            <option key={level} value={level} />
          ))}
        </datalist>
      )}
    </div>
  );
});

interface RowFormProps {
  owner: string;
  fields: WhatIfField[];
  cells: readonly string[];
  edits: ReadonlyMap<string, string>;
  /** Columns, the most important first. Inputs that only the steps read come before them. */
  ranking: readonly string[];
}

export function RowForm({ owner, fields, cells, edits, ranking }: RowFormProps) {
  const [search, setSearch] = useState("");
  const ranks = new Map(ranking.map((name, rank) => [name, rank]));
  const found = fields
    .map((field, at) => ({ field, original: cells[at], rank: ranks.get(field.name) ?? -1 }))
    .filter(({ field }) => field.name.toLowerCase().includes(search.trim().toLowerCase()))
    .sort((a, b) => a.rank - b.rank);
  return (
    <>
      {fields.length > MOST_UNSEARCHED && (
        <TextInput
          type="search"
          aria-label="Find a column"
          placeholder={`Find one of ${fields.length} columns`}
          value={search}
          onChange={setSearch}
        />
      )}
      <div role="group" aria-label="Values of the row" className={styles.cells}>
        {found.slice(0, MOST_FIELDS).map(({ field, original }) => (
          <Cell
            key={field.name}
            owner={owner}
            field={field}
            original={original}
            edit={edits.get(field.name)}
          />
        ))}
        {found.length === 0 && <p className={layout.muted}>The model reads no column of that name.</p>}
        {found.length > MOST_FIELDS && <p className={layout.muted}>Search to see the others.</p>}
      </div>
    </>
  );
}
