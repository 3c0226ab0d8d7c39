import { useState } from "react";
import type { ColumnChoice } from "../../../src/pipeline/row-choice.ts";
import type { Arranged } from "../../../src/worker/api.ts";
import { count } from "../../../src/worker/declarations.ts";
import { Dialog } from "../../components/Dialog.tsx";
import { Checkbox } from "../../components/fields.tsx";
import { isOutput } from "../../state/runs/prediction.ts";
import layout from "../../styles/layout.module.css";
import { SearchedTickList } from "../prepare/fields/TickList.tsx";

interface ColumnsDialogProps {
  table: Arranged;
  rowCount: number;
  prediction: string;
  target: string;
  onDownload: (columns: ColumnChoice[]) => void;
  onClose: () => void;
}

export function ColumnsDialog({
  table,
  rowCount,
  prediction,
  target,
  onDownload,
  onClose,
}: ColumnsDialogProps) {
  const { identifier, rowNumber } = table;
  const [ticked, setTicked] = useState([identifier ?? rowNumber, prediction]);
  const [wantsTarget, setWantsTarget] = useState(false);
  const rank = (name: string) => (name === identifier ? 0 : isOutput(name) ? 1 : 2);
  const items = [
    { name: rowNumber, note: "its number in the file" },
    ...table.columns
      .map(({ name, type }) => ({ name, note: type }))
      .sort((a, b) => rank(a.name) - rank(b.name)),
  ];
  const mayRename = target !== "" && ticked.includes(prediction) && !ticked.includes(target);
  const headingOf = (name: string) => (name === prediction && wantsTarget && mayRename ? target : name);
  function download() {
    onDownload(ticked.map((name) => ({ name, heading: headingOf(name) })));
    onClose();
  }
  return (
    <Dialog
      shape="fitted"
      title="Columns to download"
      note={`${count(rowCount, "row")}. The columns come in the order that you tick them.`}
      onClose={onClose}
      download="Download"
      onDownload={ticked.length > 0 ? download : undefined}
    >
      <SearchedTickList noun="columns" items={items} ticked={ticked} onTick={setTicked} />
      {mayRename && (
        <Checkbox checked={wantsTarget} onChange={setWantsTarget}>
          Head the predictions “{target}”
        </Checkbox>
      )}
      <p className={layout.muted}>{ticked.map(headingOf).join(", ") || "Tick at least one column."}</p>
    </Dialog>
  );
}
