import { useId, useState } from "react";
import { MAP_HEIGHT, MAP_TITLE, mapFigure } from "../../src/present/figures/row-map.ts";
import type { MapRequest } from "../../src/discover/row-map.ts";
import type { TableSummary } from "../../src/worker/api.ts";
import { engine } from "../../src/worker/client.ts";
import { count } from "../../src/worker/declarations.ts";
import { Dialog } from "../components/Dialog.tsx";
import { plainOptions, SelectField } from "../components/fields.tsx";
import { DataTable } from "../components/table/DataTable.tsx";
import { useHeld, useQuery } from "../state/engine/use-query.ts";
import { downloadTable } from "../state/files/downloads.ts";
import { FigureCard } from "./FigureCard.tsx";

function PickedRows({
  id,
  rows,
  marked,
  onClose,
}: {
  id: string;
  rows: number[];
  marked?: string;
  onClose: () => void;
}) {
  const { value: table, error } = useHeld(engine.takeRows, [id, rows]);
  return (
    <Dialog
      shape="short"
      title="Rows at this point"
      note={count(rows.length, "row")}
      download="Download these rows"
      onDownload={table && (() => downloadTable(table.id, "rows.csv"))}
      meanwhile="Finding the rows…"
      error={error}
      onClose={onClose}
    >
      {table && (
        <DataTable label="Chosen rows" table={table} marked={(name) => name === marked} markedFirst />
      )}
    </Dialog>
  );
}

interface RowMapProps {
  table: TableSummary;
  /** Its `colour` is the first choice. */
  request: MapRequest;
  /** For the values of that column. */
  labels?: Map<string, string>;
}

export function RowMap({ table: { id, columns }, request, labels }: RowMapProps) {
  const [chosen, setChosen] = useState<string>();
  const [picked, setPicked] = useState<number[]>();
  const lane = useId();
  const names = columns.map(({ name }) => name);
  const colour =
    chosen === ""
      ? undefined
      : [chosen, request.colour].find((name) => name !== undefined && names.includes(name));
  const { value, error, stale, args } = useQuery(engine.rowMap, [id, { ...request, colour }, lane], { lane });
  const named = args?.[1].colour === request.colour ? labels : undefined;
  const legend =
    value?.legend.map((entry) => ({ ...entry, label: named?.get(entry.label) ?? entry.label })) ?? [];
  return (
    <>
      <FigureCard
        figure={
          value
            ? mapFigure({ ...value, legend })
            : { title: MAP_TITLE, note: error ?? "Laying out the rows…" }
        }
        stale={stale}
        onPick={stale ? undefined : setPicked}
        actions={
          <SelectField
            inline
            label="Colour by"
            value={colour ?? ""}
            options={[["", "Nothing"], ...plainOptions(names)]}
            onChange={setChosen}
          />
        }
      >
        {!value && !error && <div style={{ height: MAP_HEIGHT }} />}
      </FigureCard>
      {picked && <PickedRows id={id} rows={picked} marked={colour} onClose={() => setPicked(undefined)} />}
    </>
  );
}
