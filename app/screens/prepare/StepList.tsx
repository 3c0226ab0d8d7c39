import { FileText, Plus } from "lucide-react";
import { useEffect, useMemo, useRef, useState, type ReactNode } from "react";
import type { PreparedSummary } from "../../../src/worker/api.ts";
import { count } from "../../../src/worker/declarations.ts";
import { Button } from "../../components/Button.tsx";
import { Heading } from "../../components/Card.tsx";
import type { DataFile } from "../../state/engine/open-tables.ts";
import { keyOf, moveStep, setDraft, showAfter, useSteps } from "./editing.ts";
import { blankForm, FORM_GROUPS, FORMS } from "./forms/catalogue.ts";
import styles from "./prepare.module.css";
import { StepItem } from "./StepItem.tsx";

function FormPicker({ onPick }: { onPick: () => void }) {
  return (
    <div className={styles.picker}>
      {Object.entries(FORM_GROUPS).map(([group, kinds]) => (
        <div key={group} role="group" aria-label={group}>
          <small aria-hidden>{group}</small>
          {kinds.map((kind) => (
            <button
              key={kind}
              type="button"
              title={FORMS[kind].help}
              onClick={() => {
                onPick();
                setDraft({ filled: blankForm(kind) });
              }}
            >
              {FORMS[kind].title}
            </button>
          ))}
        </div>
      ))}
    </div>
  );
}

function AddStep({ startsOpen }: { startsOpen: boolean }) {
  const [open, setOpen] = useState(false);
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (open) box.current?.scrollIntoView({ block: "nearest" });
  }, [open]);
  return (
    <div ref={box} className={styles.add}>
      {startsOpen ? (
        <h3>Add a step</h3>
      ) : (
        <Button data-add aria-expanded={open} onClick={() => setOpen(!open)}>
          <Plus />
          Add a step
        </Button>
      )}
      {(open || startsOpen) && <FormPicker onPick={() => setOpen(false)} />}
    </div>
  );
}

interface StepListProps {
  data: DataFile;
  prepared?: PreparedSummary;
  /** `prepared` is for these very steps. */
  isCurrent: boolean;
  shownCount?: number;
  /** Stands in place of a step, or after the last. */
  editor?: { place: number; form: ReactNode };
}

export function StepList({ data, prepared, isCurrent, shownCount, editor }: StepListProps) {
  const steps = useSteps();
  const panel = useRef<HTMLElement>(null);
  const dragged = useRef<number>(undefined);
  const columns = useMemo(() => [...(prepared?.columns ?? []), ...data.table.columns], [prepared, data]);
  const outcome = isCurrent ? prepared : undefined;

  // When a form closes, the focus goes back to where it was opened from.
  const openAt = editor?.place;
  const closedAt = useRef(openAt);
  useEffect(() => {
    if (openAt === undefined && closedAt.current !== undefined) {
      const find = (selector: string) => panel.current?.querySelector<HTMLElement>(selector);
      (
        find(`[data-edit="${closedAt.current}"]`) ??
        find("[data-add]") ??
        find("[role=group] button")
      )?.focus();
    }
    closedAt.current = openAt;
  }, [openAt]);

  return (
    <section ref={panel} className={styles.panel}>
      <Heading title="Steps" note="They run in order. The file is never changed." />
      <button
        type="button"
        className={styles.source}
        aria-label="Preview the file as read"
        aria-pressed={shownCount === 0}
        disabled={editor !== undefined}
        onClick={() => showAfter(0)}
      >
        <FileText />
        <strong>{data.name}</strong>
        <small>{count(data.table.rowCount, "row")}</small>
      </button>
      {steps.length > 0 && (
        <ol aria-label="Steps" className={styles.steps}>
          {steps.map((step, index) => (
            <li
              key={keyOf(step)}
              aria-label={`Step ${index + 1}`}
              draggable={!editor}
              onDragStart={() => (dragged.current = editor ? undefined : index)}
              onDragEnd={() => (dragged.current = undefined)}
              onDragOver={(event) => dragged.current !== undefined && event.preventDefault()}
              onDrop={() => dragged.current !== undefined && moveStep(dragged.current, index)}
            >
              {editor?.place === index ? (
                editor.form
              ) : (
                <StepItem
                  {...{ step, index, columns }}
                  isLast={index === steps.length - 1}
                  shown={shownCount === index + 1}
                  locked={editor !== undefined}
                  rows={outcome?.steps[index]}
                  failure={outcome?.failure}
                />
              )}
            </li>
          ))}
        </ol>
      )}
      {editor?.place === steps.length && editor.form}
      {!editor && <AddStep startsOpen={steps.length === 0} />}
    </section>
  );
}
