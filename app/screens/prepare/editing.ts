/** Edits of the list of steps, and the one step that is open in a form. */
import { useMemo } from "react";
import type { Step } from "../../../src/prepare/step.ts";
import { withSteps } from "../../../src/present/steps.ts";
import type { Related } from "../../../src/storage/project.ts";
import { openTable } from "../../state/engine/open-tables.ts";
import {
  act,
  currentExperiment,
  currentProject,
  editExperiment,
  useProject,
} from "../../state/project/store.ts";
import { setView, useView, view, type Draft } from "../../state/view/view.ts";

const NO_STEPS: Step[] = [];
const currentSteps = () => currentExperiment().prepare ?? NO_STEPS;
export const useSteps = () => useProject(currentSteps);

/** Undo may have taken away the step that is open; what was entered then becomes a new step. */
export function useOpenDraft(): Draft | undefined {
  const [open, steps] = [useProject((project) => project.open), useSteps()];
  const draft = useView(({ stepDrafts }) => stepDrafts?.[open]);
  const isOrphan = draft?.original !== undefined && !steps.includes(draft.original);
  return useMemo(() => (isOrphan ? draft.filled && { filled: draft.filled } : draft), [draft, isOrphan]);
}

/** How many steps the preview has been through. Any change of the steps shows them all. */
export function useShownCount(): number {
  const steps = useSteps();
  return useView(({ shownSteps }) => (shownSteps?.of === steps ? shownSteps.count : steps.length));
}

const keys = new WeakMap<Step, number>();
let keysMade = 0;

/** Follows a step through moves and edits, so that its controls keep the focus. */
export function keyOf(step: Step): number {
  if (!keys.has(step)) keys.set(step, ++keysMade);
  return keys.get(step)!;
}

/** One edit, which carries every name that it changes through the experiment. */
function setSteps(steps: Step[], joined?: Related): void {
  const [experiment, table] = [currentExperiment(), openTable()];
  const edited = withSteps(experiment, steps, table?.columns.map(({ name }) => name) ?? []);
  edited.prepare?.forEach((step, index) => keys.set(step, keyOf(steps[index])));
  if (joined) act.editWithTable(edited, joined);
  else editExperiment(edited);
}

function replaceStep(old: Step, step: Step, joined?: Related): void {
  keys.set(step, keyOf(old));
  setSteps(
    currentSteps().map((other) => (other === old ? step : other)),
    joined,
  );
}

export function switchStep(step: Step, on: boolean): void {
  const { enabled: _, ...switchedOn } = step;
  replaceStep(step, on ? switchedOn : { ...step, enabled: false });
}

export const deleteStep = (index: number) => setSteps(currentSteps().toSpliced(index, 1));

export function moveStep(from: number, to: number): void {
  const steps = currentSteps();
  if (from !== to && to in steps) setSteps(steps.toSpliced(from, 1).toSpliced(to, 0, steps[from]));
}

export const showAfter = (count: number) => setView({ shownSteps: { of: currentSteps(), count } });
export const setDraft = (draft?: Draft) =>
  setView({ stepDrafts: { ...view().stepDrafts, [currentProject().open]: draft } });

/** The file that a draft would join, where the user has chosen one. */
export function tableIn({ filled }: Draft = {}): Related | undefined {
  if (filled?.kind !== "join" || !filled.values.file) return undefined;
  return { name: filled.values.step.table, file: filled.values.file };
}

export function applyDraft(draft: Draft, step: Step): void {
  const { original } = draft;
  setDraft(undefined);
  if (original)
    replaceStep(original, original.enabled === false ? { ...step, enabled: false } : step, tableIn(draft));
  else setSteps([...currentSteps(), step], tableIn(draft));
}
