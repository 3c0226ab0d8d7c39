import { useEffect, useRef, type KeyboardEvent } from "react";
import type { Step } from "../../../src/prepare/step.ts";
import type { PreparedSummary } from "../../../src/worker/api.ts";
import { Button } from "../../components/Button.tsx";
import { Busy } from "../../components/EmptyState.tsx";
import { Written } from "../../components/expression/ConditionBuilder.tsx";
import { Notices, Problem } from "../../components/Notices.tsx";
import type { Draft } from "../../state/view/view.ts";
import layout from "../../styles/layout.module.css";
import { applyDraft, setDraft } from "./editing.ts";
import { FormFields } from "./fields/FormFields.tsx";
import { FORMS, type Filled } from "./forms/catalogue.ts";
import styles from "./prepare.module.css";
import { describeRows } from "./StepItem.tsx";

interface StepEditorProps {
  draft: Draft;
  place: number;
  /** Both are absent until the steps before this one have run. */
  filled?: Filled;
  input?: PreparedSummary;
  written?: Step;
  lack?: string;
  /** The table after `written`. */
  outcome?: PreparedSummary;
  /** As in the last outcome, which stays while the next is worked out. */
  settled?: Step;
}

const expressionOf = (step?: Step) =>
  step && ("where" in step ? step.where : "expression" in step ? step.expression : undefined);

export function StepEditor({
  draft,
  place,
  filled,
  input,
  written,
  lack,
  outcome,
  settled,
}: StepEditorProps) {
  const form = useRef<HTMLFormElement>(null);
  const isReady = input !== undefined && filled !== undefined;
  useEffect(() => {
    form.current?.querySelector<HTMLElement>("select, input, button")?.focus({ preventScroll: true });
    form.current?.scrollIntoView({ block: "nearest" });
  }, [isReady]);

  const failure = outcome?.failure;
  const rows = outcome?.steps[place];
  const isTyped = filled?.kind === "expression" || typeof filled?.values === "string";
  const canApply = written !== undefined && (!failure || failure.stopped);
  const change = (changed: Filled) => setDraft({ ...draft, filled: changed });
  const close = () => setDraft(undefined);
  // The expression editor takes Escape first, to close its list.
  const closeOnEscape = (event: KeyboardEvent) =>
    event.key === "Escape" && !event.defaultPrevented && close();

  return (
    <form
      ref={form}
      aria-label="Step form"
      className={styles.editor}
      onKeyDown={closeOnEscape}
      onSubmit={(event) => {
        event.preventDefault();
        if (canApply) applyDraft(draft, rows?.settled ?? written);
      }}
    >
      <header className={styles.summary}>
        <span className={styles.number}>{place + 1}</span>
        {filled && (
          <span>
            <h3>{FORMS[filled.kind].title}</h3>
            <small>{FORMS[filled.kind].help}</small>
          </span>
        )}
      </header>
      {input?.failure && (
        <Problem>Step {input.failure.index + 1} must be put right before this one can run.</Problem>
      )}
      {isReady ? (
        <FormFields
          filled={filled}
          table={input}
          problem={failure?.located}
          settled={settled}
          onChange={change}
        />
      ) : (
        <Busy>Running the steps before it…</Busy>
      )}
      {!isTyped && <Written expression={expressionOf(written)} lack={lack} />}
      {!isTyped && written && "expression" in written && (
        <button
          type="button"
          className={styles.link}
          onClick={() =>
            change({ kind: "expression", values: { output: written.column, source: written.expression } })
          }
        >
          Edit as an expression
        </button>
      )}
      {failure && !(isTyped && failure.located) && <Problem>{failure.reason}</Problem>}
      <Notices notices={rows?.notices ?? []} />
      <footer className={layout.row}>
        <Button look="primary" type="submit" disabled={!canApply}>
          Apply
        </Button>
        <Button onClick={close}>Cancel</Button>
        <small>{rows && describeRows(rows)}</small>
      </footer>
    </form>
  );
}
