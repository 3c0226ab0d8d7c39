import { useMemo } from "react";
import type { ReadOptions } from "../../../src/io/read-options.ts";
import type { Step } from "../../../src/prepare/step.ts";
import type { Related } from "../../../src/storage/project.ts";
import type { TableSummary } from "../../../src/worker/api.ts";
import { engine } from "../../../src/worker/client.ts";
import { useData, useTable, type DataFile } from "../../state/engine/open-tables.ts";
import { EXPERIMENT_LANE, recipeKey, usePreview } from "../../state/engine/preview.ts";
import { HELD, useHeld, useQuery } from "../../state/engine/use-query.ts";
import { useExperiment } from "../../state/project/store.ts";
import type { Draft } from "../../state/view/view.ts";
import { tableIn, useOpenDraft, useShownCount, useSteps } from "./editing.ts";
import { formOf, stepOf } from "./forms/catalogue.ts";
import styles from "./prepare.module.css";
import { StepEditor } from "./StepEditor.tsx";
import { StepList } from "./StepList.tsx";
import { StepPreview } from "./StepPreview.tsx";

const INPUT_LANE = "step input";
const SHOWN_LANE = "step output";
/** A draft is previewed once the typing pauses. */
const TYPING_MS = 200;

const stopSteps = () => void engine.stopSteps([EXPERIMENT_LANE, INPUT_LANE, SHOWN_LANE]);

async function withTable(id: string, { name, file }: Related, read?: ReadOptions) {
  const other = await engine.open(file, read);
  return engine.relate(id, [{ name, id: other.id }]).finally(() => engine.release(other.id));
}

/** The open file's table, with the one that a draft would join once that is read. */
function useSource(draft?: Draft) {
  const [table, joined] = [useTable(), tableIn(draft)];
  const read = draft?.filled?.kind === "join" ? draft.filled.values.step.read : undefined;
  const { value, error } = useHeld(
    withTable,
    table !== undefined && joined !== undefined && [table.id, joined, read],
  );
  return { table: joined && error === undefined ? value : table, error };
}

/** The table after these steps. An older one stays until the newer one comes. */
function useStage(
  table: TableSummary | undefined,
  steps: Step[] | undefined,
  lane: string,
  settleMs?: number,
) {
  const { seed } = useExperiment();
  return useQuery(engine.prepare, steps && table && [table.id, steps, seed, lane], {
    ...HELD,
    lane,
    settleMs,
  });
}

/** The open form, the table that it reads, and the step that it writes. */
function useDraft(steps: Step[]) {
  const draft = useOpenDraft();
  const place = draft?.original ? steps.indexOf(draft.original) : steps.length;
  const source = useSource(draft);
  const stage = useStage(source.table, draft && steps.slice(0, place), INPUT_LANE);
  const input = stage.stale ? undefined : stage.value;
  const filled = useMemo(
    () => draft?.filled ?? (draft?.original && input && formOf(draft.original, input.columns)),
    [draft, input],
  );
  return {
    draft,
    place,
    input,
    filled,
    source,
    stage,
    ...(filled && input && stepOf(filled, input.columns)),
  };
}

function Workbench({ data }: { data: DataFile }) {
  const steps = useSteps();
  const recipe = recipeKey(data.table, useExperiment());
  const { prepared, preparedFor } = usePreview();
  const isCurrent = preparedFor === recipe;
  const { draft, place, input, filled, source, stage, written, lack } = useDraft(steps);
  const shownCount = useShownCount();

  // Steps past a failure are not asked for again: the one that failed may be one that never ends.
  const ranCount = (isCurrent ? prepared?.failure?.index : undefined) ?? steps.length;
  const earlier = shownCount < ranCount ? steps.slice(0, shownCount) : undefined;
  const drafted = written && !input?.failure ? [...steps.slice(0, place), written] : undefined;
  const shown = useStage(source.table, draft ? drafted : earlier, SHOWN_LANE, draft ? TYPING_MS : 0);
  const draftOutcome = shown.stale ? undefined : shown.value;

  const settled = shown.value?.steps[place]?.settled;

  const afterCount = Math.min(shownCount, ranCount);
  const titleAfter = (count: number) => {
    if (count === 0) return data.name;
    return count === steps.length ? "Prepared table" : `After step ${count}`;
  };
  return (
    <div className={styles.workbench}>
      <StepList
        data={data}
        prepared={prepared}
        isCurrent={isCurrent}
        shownCount={draft ? undefined : afterCount}
        editor={
          draft && {
            place,
            form: (
              <StepEditor
                {...{ draft, place, filled, input, written, lack }}
                settled={settled}
                outcome={draftOutcome}
              />
            ),
          }
        }
      />
      <StepPreview
        title={draft ? `${drafted ? "Preview of" : "Before"} step ${place + 1}` : titleAfter(afterCount)}
        table={shown.value ?? input ?? prepared ?? data.table}
        step={
          draft
            ? written && (settled ?? written)
            : ((shown.value ?? prepared)?.steps[afterCount - 1]?.settled ?? steps[afterCount - 1])
        }
        error={shown.error ?? stage.error ?? source.error}
        busy={shown.stale || stage.stale || !isCurrent}
        onStop={stopSteps}
        canDownload={!draft && !prepared?.failure && shown.error === undefined}
        fileName={data.name}
      />
    </div>
  );
}

export default function PrepareScreen() {
  const data = useData();
  return data ? <Workbench data={data} /> : null;
}
