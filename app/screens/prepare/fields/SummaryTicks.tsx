import { useState } from "react";
import type { Summary, SummaryKind } from "../../../../src/prepare/related/summaries.ts";
import { formatCount } from "../../../../src/present/format.ts";
import { SUMMARIES } from "../../../../src/present/steps.ts";
import type { ColumnType } from "../../../../src/table/column.ts";
import { Checkbox, TextInput } from "../../../components/fields.tsx";
import styles from "../prepare.module.css";

const OFFERED: Record<ColumnType, SummaryKind[]> = {
  number: ["sum", "mean", "min", "max", "last"],
  integer: ["sum", "mean", "min", "max", "commonest", "distinct", "last"],
  boolean: ["sum", "mean", "last"],
  datetime: ["recency", "span", "min", "max", "distinct"],
  text: ["commonest", "distinct", "last"],
};

const MOST_LISTED = 30;

interface SummaryTicksProps {
  columns: readonly { name: string; type: ColumnType }[];
  ticked: readonly Summary[];
  onChange: (ticked: Summary[]) => void;
}

export function SummaryTicks({ columns, ticked, onChange }: SummaryTicksProps) {
  const [search, setSearch] = useState("");
  const found = columns.filter(({ name }) => name.toLowerCase().includes(search.toLowerCase()));
  const kindsOf = (of?: string) => ticked.filter((one) => one.of === of).map(({ summary }) => summary);

  function chip(summary: SummaryKind, of?: string) {
    const isOn = kindsOf(of).includes(summary);
    const others = ticked.filter((one) => one.of !== of || one.summary !== summary);
    return {
      isOn,
      toggle: () => onChange(isOn ? others : [...ticked, { summary, ...(of !== undefined && { of }) }]),
    };
  }

  return (
    <div role="group" aria-label="Columns to add" className={styles.summaries}>
      <Checkbox checked={chip("count").isOn} onChange={chip("count").toggle}>
        Count the rows
      </Checkbox>
      {columns.length > MOST_LISTED && (
        <TextInput
          type="search"
          aria-label="Search the summarised columns"
          placeholder="Search the columns"
          value={search}
          onChange={setSearch}
          onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
        />
      )}
      {found.slice(0, MOST_LISTED).map(({ name, type }) => (
        <div key={name} role="group" aria-label={name}>
          <span>{name}</span>
          <div className={styles.examples}>
            {[...new Set<SummaryKind>(["value", ...OFFERED[type], ...kindsOf(name)])].map((summary) => (
              <button
                key={summary}
                type="button"
                title={SUMMARIES[summary].help}
                aria-pressed={chip(summary, name).isOn}
                onClick={chip(summary, name).toggle}
              >
                {SUMMARIES[summary].label}
              </button>
            ))}
          </div>
        </div>
      ))}
      {found.length > MOST_LISTED && (
        <small>{formatCount(found.length - MOST_LISTED)} more; search to find them.</small>
      )}
    </div>
  );
}
