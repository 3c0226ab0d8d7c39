import { useState, type ReactNode } from "react";
import type { StartingRow } from "../../../../src/experiment/results/what-if-rows.ts";
import type { WhatIf } from "../../../../src/explain/what-if.ts";
import { formatScore } from "../../../../src/present/format.ts";
import {
  formatPrediction,
  outcomeOf,
  predictionLabel,
  type Subject,
} from "../../../../src/present/predictions.ts";
import type { ModelPlace, WhatIfAnswer } from "../../../../src/worker/calls/explain.ts";
import { engine } from "../../../../src/worker/client.ts";
import { count, TASKS } from "../../../../src/worker/declarations.ts";
import { Button } from "../../../components/Button.tsx";
import { Card, Facts, type Fact } from "../../../components/Card.tsx";
import { Busy } from "../../../components/EmptyState.tsx";
import { SelectField } from "../../../components/fields.tsx";
import { Notices, Problem } from "../../../components/Notices.tsx";
import { useQuery } from "../../../state/engine/use-query.ts";
import { startFrom, useWhatIfOf } from "../../../state/view/what-if.ts";
import layout from "../../../styles/layout.module.css";
import styles from "./explain.module.css";
import { MarkedWords } from "./MarkedWords.tsx";
import { Reasons } from "./Reasons.tsx";
import { RowForm } from "./RowForm.tsx";

interface PanelProps extends ModelPlace {
  subject: Subject;
  /** Without one, every cell starts blank. */
  start?: StartingRow;
  ranking?: readonly string[];
  note: string;
  /** Stands above the form. */
  children?: ReactNode;
}

const LIKELIEST = "likeliest";

const classOptions = (subject: Subject, { prediction }: WhatIf) =>
  subject.classes.map(
    (name, at) => [String(at), `${name} (${formatPrediction(subject, prediction[at])})`] as const,
  );

function factsOf(
  subject: Subject,
  { prediction, output }: WhatIf,
  before?: WhatIf,
  start?: StartingRow,
): Fact[] {
  const facts = [
    { label: predictionLabel(subject, output), value: formatPrediction(subject, prediction[output]) },
  ];
  if (before)
    facts.push({ label: "Before your changes", value: formatPrediction(subject, before.prediction[output]) });
  if (start) {
    const { actual, number } = start;
    facts.push({
      label: `Actual, in row ${number}`,
      value: typeof actual === "number" ? formatScore(actual) : actual,
    });
  }
  return facts;
}

/** A row's inputs beside its prediction, for a model of a run or from a file. */
export function WhatIfPanel({ run, model, subject, start, ranking = [], note, children }: PanelProps) {
  const owner = run ?? model;
  const place = { run, model };
  const { choice, edits } = useWhatIfOf(owner);
  const [output, setOutput] = useState<number>();
  const form = useQuery(engine.whatIfFields, [place]);
  const fields = form.value;
  const sourceRow = start && start.number - 1;
  const cells = start?.cells ?? fields?.map(() => "");

  // The unchanged row is asked for first, and once, since a newer request replaces one that is under way.
  const unchanged = useQuery(engine.whatIf, cells && [place, { cells, output, sourceRow }]);
  const edited =
    edits.size > 0 &&
    !unchanged.stale &&
    cells &&
    fields?.map(({ name }, at) => edits.get(name) ?? cells[at]);
  const changed = useQuery(engine.whatIf, edited && [place, { cells: edited, output, sourceRow }]);
  const newest = edits.size > 0 && (changed.value ?? changed.error) ? changed : unchanged;
  // The last answer stays, dimmed, while a half-typed value cannot be read.
  const [answer, setAnswer] = useState<WhatIfAnswer>();
  if (newest.value && newest.value !== answer) setAnswer(newest.value);

  if (form.error) return <Problem>{form.error}</Problem>;
  if (!fields || !cells) return <Busy>Reading the row…</Busy>;
  return (
    <div className={styles.whatIf}>
      <Card title="Change a row" note={note}>
        {children}
        <RowForm {...{ owner, fields, cells, edits, ranking }} />
        <Button disabled={edits.size === 0} onClick={() => startFrom(owner, choice)}>
          Undo {edits.size > 0 ? count(edits.size, "change") : "changes"}
        </Button>
      </Card>
      <div className={layout.stack}>
        {newest.error && <Problem>{newest.error}</Problem>}
        {answer && (
          <div className={styles.answer} aria-busy={newest.stale} data-void={newest.error ? "" : undefined}>
            <div role="status" aria-label="Prediction">
              <Facts
                facts={factsOf(subject, answer, edits.size > 0 && start ? unchanged.value : undefined, start)}
              />
            </div>
            {TASKS[subject.task].isPerClass && (
              <div className={styles.choices}>
                <SelectField
                  inline
                  label="Class to explain"
                  value={String(output ?? LIKELIEST)}
                  options={[[LIKELIEST, "The likeliest"], ...classOptions(subject, answer)]}
                  onChange={(at) => setOutput(at === LIKELIEST ? undefined : Number(at))}
                />
              </div>
            )}
            {answer.texts.map((text) => (
              <MarkedWords key={text.column} {...text} outcome={outcomeOf(subject, answer.output)} />
            ))}
            <Reasons answer={answer} subject={subject} />
            <Notices notices={answer.notices} />
          </div>
        )}
      </div>
    </div>
  );
}
