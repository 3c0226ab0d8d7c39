import { useState, type FormEvent } from "react";
import type { ThresholdReport } from "../../../../src/experiment/decisions.ts";
import type { ModelReport } from "../../../../src/experiment/report.ts";
import type { Evaluation, ThresholdCounts } from "../../../../src/explain/evaluation.ts";
import type { ThresholdRule } from "../../../../src/explain/threshold.ts";
import { formatAmount, formatCount, formatPercent } from "../../../../src/present/format.ts";
import { ratesOf } from "../../../../src/present/rates.ts";
import { engine } from "../../../../src/worker/client.ts";
import { count, DEFAULT_THRESHOLD } from "../../../../src/worker/schemas.ts";
import { Button } from "../../../components/Button.tsx";
import { Card } from "../../../components/Card.tsx";
import { SelectField, TextField } from "../../../components/fields.tsx";
import { perform } from "../../../state/activity.ts";
import { targetOf } from "../../../state/formula.ts";
import type { Run } from "../../../state/run.ts";
import { setThreshold, useThreshold } from "../../../state/threshold.ts";
import { editExperiment, useWorkspace } from "../../../state/workspace.ts";
import layout from "../../../styles/layout.module.css";
import tables from "../../../styles/table.module.css";
import styles from "./decide.module.css";
import { hasRows } from "./has-rows.ts";

const AIMS = [
  ["f1", "The best F1"],
  ["cost", "The lowest cost"],
] as const;
const COSTS = [
  ["falseAlarm", "Cost of a false alarm"],
  ["miss", "Cost of a miss"],
] as const;

const isCost = (text: string) => Number(text) > 0 && Number.isFinite(Number(text));

function meritOf(rule: ThresholdRule, counts: ThresholdCounts): string {
  if (rule === "f1") return formatPercent(ratesOf(counts).f1Positive ?? 0);
  if ("share" in rule) return formatCount(counts.truePositives);
  return formatAmount(rule.falseAlarm * counts.falsePositives + rule.miss * counts.falseNegatives);
}

type BinaryEvaluation = Extract<Evaluation, { task: "binary" }>;

function Effect({ run, model, evaluation, picked }: ThresholdPickerProps & { picked: ThresholdReport }) {
  const current = useThreshold(run, model.name);
  const { value, rule, validation, test = validation } = picked;
  if (!rule || !test) return null;
  const usual = evaluation.thresholds.find(({ threshold }) => threshold === DEFAULT_THRESHOLD)!;
  return (
    <>
      <table className={`${tables.table} ${styles.effect}`} aria-label="Effect of the threshold">
        <thead>
          <tr>
            <th>On {count(evaluation.rowCount, `${evaluation.source} row`)}</th>
            {["False alarms", "Misses", rule === "f1" ? "F1" : "Total cost"].map((label) => (
              <th key={label} className={tables.number}>
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {[usual, test].map((counts, isPicked) => (
            <tr key={isPicked} className={isPicked ? tables.marked : undefined}>
              <th scope="row">
                {isPicked ? "Picked" : "Usual"}: {counts.threshold}
              </th>
              <td className={tables.number}>{formatCount(counts.falsePositives)}</td>
              <td className={tables.number}>{formatCount(counts.falseNegatives)}</td>
              <td className={tables.number}>{meritOf(rule, counts)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p role="status" className={layout.muted}>
        {current === value
          ? `The model now uses ${value}, and is saved with it. Later runs pick theirs in the same way.`
          : `The slider has moved since: the model uses ${current}.`}
      </p>
    </>
  );
}

interface ThresholdPickerProps {
  run: Run;
  model: ModelReport;
  evaluation: BinaryEvaluation;
}

export function ThresholdPicker({ run, model, evaluation }: ThresholdPickerProps) {
  const given = model.threshold?.rule;
  const [aim, setAim] = useState<"f1" | "cost">(typeof given === "object" ? "cost" : "f1");
  const [costs, setCosts] = useState(
    typeof given === "object" && "miss" in given
      ? { falseAlarm: String(given.falseAlarm), miss: String(given.miss) }
      : { falseAlarm: "1", miss: "5" },
  );
  const [picks, setPicks] = useState(new Map<string, ThresholdReport>());
  const picked = picks.get(model.name) ?? model.threshold;
  const [negative, positive] = run.report.classes;
  const obstacle = !model.validation
    ? "This run had no validation. Train again with it to pick a threshold."
    : !hasRows(run) && "Picking needs this run's models and data.";

  function pick(event: FormEvent) {
    event.preventDefault();
    const rule = aim === "f1" ? aim : { falseAlarm: Number(costs.falseAlarm), miss: Number(costs.miss) };
    void perform({ busy: "Picking a threshold", failed: "Could not pick a threshold" }, async () => {
      const found = await engine.pickThreshold(run.id, model.name, rule);
      setPicks((before) => new Map(before).set(model.name, found));
      setThreshold(run, model.name, found.value);
      // The rule, since the next run's models will each need a value of their own.
      if (targetOf(useWorkspace.getState().experiment) === run.report.target)
        editExperiment({ threshold: rule });
    });
  }

  return (
    <Card title="Pick a threshold" note="It is picked on the validation rows, never on the test rows.">
      <p>
        A false alarm is a “{negative}” row that is called “{positive}”. A miss is a “{positive}” row that is
        called “{negative}”. A lower threshold gives more false alarms and fewer misses; F1 balances the two.
      </p>
      {obstacle ? (
        <p className={layout.muted}>{obstacle}</p>
      ) : (
        <form className={styles.picker} onSubmit={pick}>
          <SelectField label="Aim for" value={aim} options={AIMS} onChange={setAim} />
          {aim === "cost" &&
            COSTS.map(([key, label]) => (
              <TextField
                key={key}
                label={label}
                inputMode="decimal"
                value={costs[key]}
                problem={isCost(costs[key]) ? undefined : "Enter a number above 0."}
                onChange={(text) => setCosts({ ...costs, [key]: text })}
              />
            ))}
          <div className={styles.submit}>
            <Button type="submit" disabled={aim === "cost" && !Object.values(costs).every(isCost)}>
              Pick and use
            </Button>
          </div>
        </form>
      )}
      {picked && <Effect {...{ run, model, evaluation, picked }} />}
    </Card>
  );
}
