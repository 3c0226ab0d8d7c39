import { formatCount } from "../../../../src/present/format.ts";
import type { FieldsProps } from "./PlainFields.tsx";
import { SearchedTickList } from "./TickList.tsx";

export function ColumnTicks({ values, table: { columns }, onChange }: FieldsProps<string[]>) {
  const gone = values.filter((ticked) => !columns.some(({ name }) => name === ticked));
  const items = [
    ...gone.map((name) => ({ name, note: "not in the table" })),
    ...columns.map(({ name, type, missing }) => ({
      name,
      note: missing > 0 ? `${formatCount(missing)} missing` : type,
    })),
  ];
  return (
    <SearchedTickList
      noun="columns"
      items={items}

      ticked={values}
      onTick={onChange}
    />
  );
}
