import { useState } from "react";
import type { ModelReport } from "../../../../src/experiment/results/report.ts";
import type { ErrorGroup } from "../../../../src/explain/row-errors.ts";
import type { RowRequest } from "../../../../src/present/figures/figure.ts";
import { formatCount, formatPercent, formatScore } from "../../../../src/present/format.ts";
import { engine } from "../../../../src/worker/client.ts";
import { TASKS } from "../../../../src/worker/declarations.ts";
import { Badge, Card } from "../../../components/Card.tsx";
import { plainOptions, SelectField } from "../../../components/fields.tsx";
import { numberHead, Table } from "../../../components/Table.tsx";
import { useQuery } from "../../../state/engine/use-query.ts";
import type { Run } from "../../../state/runs/run.ts";
import { useSettledThreshold } from "../../../state/runs/threshold.ts";
import layout from "../../../styles/layout.module.css";
import tables from "../../../styles/table.module.css";
import styles from "./decide.module.css";

type Figure = [label: string, text: (group: ErrorGroup, overall: number) => string];

const WRONG: Figure = ["Wrong", ({ error }) => formatPercent(error)];
const FIGURES: Record<Run["report"]["task"], Figure[]> = {
  binary: [
    WRONG,
    ["False alarms", ({ falseAlarms }) => formatCount(falseAlarms!)],
    ["Misses", ({ misses }) => formatCount(misses!)],
  ],
  multiclass: [WRONG],
  regression: [
    ["Average error", ({ error }, overall) => formatScore(error, overall)],
    [
      "Predictions run",
      ({ bias = 0 }, overall) =>
        bias ? `${formatScore(Math.abs(bias), overall)} too ${bias > 0 ? "low" : "high"}` : "even",
    ],
  ],
};

const BAR_HEAD = { "aria-hidden": true, className: styles.barCell };

interface ErrorsByColumnProps {
  run: Run;
  model: ModelReport;
  colour: string;
  showRows: (request: RowRequest) => void;
}

export function ErrorsByColumn({ run, model, colour, showRows }: ErrorsByColumnProps) {
  const { task, features } = run.report;
  const [chosen, setChosen] = useState<string>();
  // An interaction has an importance, but is no column.
  const strongest = model.importances?.find(({ column }) => features.includes(column))?.column;
  const column = chosen ?? strongest ?? features[0];
  const threshold = useSettledThreshold(run, model.name);
  const { value, error, stale } = useQuery(engine.errorsBy, [run.id, model.name, column, threshold]);
  const largest = Math.max(0, ...(value?.groups ?? []).map((group) => group.error)) || 1;
  const overall =
    value &&
    (TASKS[task].isAmount
      ? `Over all the rows, the average error is ${formatScore(value.error)}.`
      : `Of all the rows, ${formatPercent(value.error)} get the wrong class.`);
  return (
    <Card
      title="Where it goes wrong"
      note={overall ? `${overall} Click a group to see its rows.` : (error ?? "Counting…")}
      actions={
        <SelectField
          inline
          label="Errors by"
          value={column}
          options={plainOptions(value?.columns ?? features)}
          onChange={setChosen}
        />
      }
    >
      {value && (
        <Table
          aria-label="Errors by group"
          aria-busy={stale}
          className={styles.groups}
          heads={[
            value.title,
            numberHead("Rows"),
            BAR_HEAD,
            ...FIGURES[task].map(([label]) => numberHead(label)),
          ]}
        >
          {value.groups.map((group) => (
            <tr key={group.group} className={group.small ? layout.muted : undefined}>
              <th scope="row">
                <button
                  type="button"
                  className={layout.truncate}
                  title={group.label}
                  disabled={stale}
                  onClick={() =>
                    showRows({
                      title: `${column}: ${group.label}`,
                      choice: { column, group: group.group },
                      threshold,
                    })
                  }
                >
                  {group.label}
                </button>{" "}
                {group.worst && <Badge>Worst</Badge>}
                {group.small && <small>few rows</small>}
              </th>
              <td className={tables.number}>{formatCount(group.rows)}</td>
              <td aria-hidden>
                <div
                  className={styles.bar}
                  style={{
                    width: `${(100 * group.error) / largest}%`,
                    background: colour,
                    opacity: group.small ? 0.3 : 1,
                  }}
                />
              </td>
              {FIGURES[task].map(([label, text]) => (
                <td key={label} className={tables.number}>
                  {text(group, value.error)}
                </td>
              ))}
            </tr>
          ))}
        </Table>
      )}
    </Card>
  );
}
