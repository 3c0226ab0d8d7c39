import { useState } from "react";
import { formatCount } from "../../../../src/present/format.ts";
import type { FieldsProps } from "./PlainFields.tsx";
import { TickList } from "./TickList.tsx";

const MOST_LISTED = 200;

export function ColumnTicks({ values, table: { columns }, onChange }: FieldsProps<string[]>) {
  const [search, setSearch] = useState("");
  const gone = values.filter((ticked) => !columns.some(({ name }) => name === ticked));
  const found = [
    ...gone.map((name) => ({ name, note: "not in the table" })),
    ...columns.map(({ name, type, missing }) => ({
      name,
      note: missing > 0 ? `${formatCount(missing)} missing` : type,
    })),
  ].filter(({ name }) => name.toLowerCase().includes(search.toLowerCase()));
  return (
    <TickList
      noun="columns"
      items={found.slice(0, MOST_LISTED)}
      more={found.length - MOST_LISTED}
      ticked={values}
      onTick={onChange}
      search={search}
      onSearch={setSearch}
    />
  );
}
