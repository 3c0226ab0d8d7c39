import { FileUp, Plus, X } from "lucide-react";
import { useEffect, useEffectEvent } from "react";
import type { Step, StepOf } from "../../../../src/prepare/step.ts";
import type { ProjectFile } from "../../../../src/storage/project.ts";
import { engine } from "../../../../src/worker/client.ts";
import { isSame } from "../../../../src/worker/declarations.ts";
import { Button, FileButton } from "../../../components/Button.tsx";
import { Busy } from "../../../components/EmptyState.tsx";
import { Checkbox, SelectField } from "../../../components/fields.tsx";
import { useQuery } from "../../../state/engine/use-query.ts";
import { addFile } from "../../../state/files/data-files.ts";
import { fileFor, nameIn, nameOf } from "../../../state/project/related.ts";
import { useEntry, useProject } from "../../../state/project/store.ts";
import type { JoinValues } from "../forms/related.ts";
import styles from "../prepare.module.css";
import { ColumnField, type Columns, type FieldsProps } from "./PlainFields.tsx";
import { SummaryTicks } from "./SummaryTicks.tsx";

type Join = StepOf<"join">;

interface PartProps {
  step: Join;
  table: Columns;
  other: Columns;
  onChange: (changes: Partial<Join>) => void;
}

/** In place of the id of a file that has left the project. */
const KEPT = "kept";
const TIME_TYPES = ["datetime", "integer", "number"] as const;

/** Another file under the same name keeps the step as it is, so that what follows keeps its columns. */
function TableField({ values: { step, file }, onChange }: Omit<FieldsProps<JoinValues>, "table">) {
  const [entry, files] = [useEntry()!, useProject((project) => project.files)];
  const chosen = file ?? fileFor(step.table, entry.related);
  const sheets = files.filter((other) => other.file === chosen);
  const listed = sheets.find(({ experiment }) => isSame(experiment.read, step.read)) ?? sheets.at(0);
  const options = files.map(
    ({ id, file: { name }, sheet }) => [`${id}`, sheet ? `${name} · ${sheet}` : name] as const,
  );
  function choose(other?: ProjectFile) {
    if (!other) return;
    const { read } = other.experiment;
    const fresh: Join = { step: "join", table: nameIn(entry, other), on: [] };
    onChange({
      file: other.file,
      step: { ...(step.columns || (!chosen && step.table) ? step : fresh), read },
    });
  }
  return (
    <div className={styles.pair}>
      <SelectField
        label="Table"
        placeholder="Choose a file"
        value={chosen && `${listed?.id ?? KEPT}`}
        options={chosen && !listed ? [[KEPT, chosen.name], ...options] : options}
        onChange={(id) => choose(files.find((other) => `${other.id}` === id))}
      />
      <FileButton label="Table to join" onFile={async (given) => choose(await addFile(given))}>
        <FileUp />
        Add a file
      </FileButton>
    </div>
  );
}

function KeyFields({ step, table, other, onChange }: PartProps) {
  const { on, otherOn = on } = step;
  const pairs = on.length > 0 ? on.map((name, at) => [name, otherOn[at]]) : [["", ""]];
  function set(changed: string[][]) {
    const [own, theirs] = [0, 1].map((side) => changed.map((pair) => pair[side]));
    // What was settled for the old key may not suit the new one.
    const open = {
      time: undefined,
      otherTime: undefined,
      byDay: undefined,
      exactKeys: undefined,
      columns: undefined,
    };
    onChange({ ...open, on: own, otherOn: isSame(own, theirs) ? undefined : theirs });
  }
  const namesake = (name: string) => other.columns.find((column) => column.name === name)?.name;
  return pairs.map(([own, theirs], at) => (
    <div key={at} className={styles.pair}>
      <ColumnField
        label={at === 0 ? "Key" : `Key ${at + 1}`}
        value={own}
        table={table}
        onChange={(name) => set(pairs.with(at, [name, namesake(name) ?? theirs]))}
      />
      <ColumnField
        label={at === 0 ? "Its key" : `Its key ${at + 1}`}
        value={theirs}
        table={other}
        onChange={(name) => set(pairs.with(at, [own, name]))}
      />
      {at === 0 ? (
        <Button look="quiet" aria-label="Add a column to the key" onClick={() => set([...pairs, ["", ""]])}>
          <Plus />
        </Button>
      ) : (
        <Button look="quiet" aria-label={`Remove key ${at + 1}`} onClick={() => set(pairs.toSpliced(at, 1))}>
          <X />
        </Button>
      )}
    </div>
  ));
}

function TimeFields({ step: { time, otherTime }, table, other, onChange }: PartProps) {
  const hasTimes = ({ columns }: Columns) =>
    columns.some(({ type }) => TIME_TYPES.some((one) => one === type));
  if (!hasTimes(table) || !hasTimes(other)) return null;
  const likeTime = table.columns.find(({ name }) => name === time)?.type;
  function setTime(name: string) {
    const isDate = table.columns.find((column) => column.name === name)?.type === "datetime";
    const suits = other.columns.filter(({ type }) =>
      isDate ? type === "datetime" : type === "integer" || type === "number",
    );
    const facing = suits.find((column) => column.name === otherTime) ?? suits.at(0);
    onChange({ time: name || false, otherTime: name ? facing?.name : undefined, byDay: undefined });
  }
  return (
    <div className={styles.pair}>
      <ColumnField
        label="Only rows before"
        none="Any time"
        types={TIME_TYPES}
        value={time || ""}
        table={table}
        onChange={setTime}
      />
      {time && (
        <ColumnField
          label="Its time"
          types={likeTime === "datetime" ? ["datetime"] : ["integer", "number"]}
          value={otherTime ?? ""}
          table={other}
          onChange={(name) => onChange({ time, otherTime: name, byDay: undefined })}
        />
      )}
    </div>
  );
}

export function JoinFields({
  values,
  table,
  settled,
  onChange,
}: FieldsProps<JoinValues> & { settled?: Step }) {
  const { step } = values;
  const other = table.related?.find(({ name }) => name === step.table);
  const change = (changes: Partial<Join>) => onChange({ ...values, step: { ...step, ...changes } });

  const asked = { name: nameOf(useEntry()!), id: table.id };
  const proposal = useQuery(engine.proposeKey, other && step.on.length === 0 && [asked, step.table], {
    lane: "key",
  });
  const proposed = proposal.stale ? undefined : proposal.value;
  const take = useEffectEvent(({ on, otherOn }: NonNullable<typeof proposed>) =>
    change({ on, ...(!isSame(on, otherOn) && { otherOn }) }),
  );
  useEffect(() => proposed && take(proposed), [proposed]);

  const found = settled?.step === "join" && settled.table === step.table ? settled : undefined;
  const shown = { ...step, time: step.time ?? found?.time, otherTime: step.otherTime ?? found?.otherTime };
  const ticked = step.columns ?? found?.columns;
  const parts = other && { step: shown, table, other, onChange: change };
  return (
    <>
      <TableField values={values} onChange={onChange} />
      {parts && proposal.stale && <Busy>Looking for the key…</Busy>}
      {parts && !proposal.stale && <KeyFields {...parts} />}
      {parts && ticked && (
        <>
          <TimeFields {...parts} />
          <SummaryTicks
            columns={other.columns.filter(({ name }) => !(step.otherOn ?? step.on).includes(name))}
            ticked={ticked}
            onChange={(columns) => change({ time: shown.time, otherTime: shown.otherTime, columns })}
          />
          <Checkbox
            checked={step.exactKeys ?? found?.exactKeys ?? false}
            onChange={(exactKeys) => change({ exactKeys })}
          >
            Keys must be spelt exactly alike
          </Checkbox>
        </>
      )}
    </>
  );
}
