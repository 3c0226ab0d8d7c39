import { formatScore } from "../../../src/present/format.ts";
import { parametersOf } from "../../../src/present/swept.ts";
import { DESCRIPTIONS, METRICS } from "../../../src/worker/declarations.ts";
import { Badge, Card } from "../../components/Card.tsx";
import { numberHead, Table } from "../../components/Table.tsx";
import table from "../../styles/table.module.css";
import type { ReportProps } from "./props.ts";

/** The halving rounds of a model that was tuned automatically. */
export function Candidates({ report: { metric }, model: { kind, candidates = [] } }: ReportProps) {
  if (candidates.length < 2) return null;
  const varied = parametersOf(kind, candidates).filter(({ values }) => values.length > 1);
  const hasRounds = candidates.some(({ rounds }) => rounds !== undefined);
  const settings = varied.map(({ name, label }) => ({ title: name, children: label }));
  const step = DESCRIPTIONS[kind].tags.lossStep ?? "";
  const figures = [
    ...(hasRounds ? [`Stopped at ${step.toLowerCase()}`] : []),
    "Folds",
    METRICS[metric].label,
  ];
  return (
    <Card
      title="Candidates"
      note="Tried before the cells above: the better ones got more folds, and the best went on. Scores on different folds do not compare."
    >
      <Table aria-label="Candidates" heads={[...settings, ...figures.map(numberHead), ""]}>
        {candidates.map(({ params, folds, mean, rounds }, place) => (
          <tr key={place} className={place === 0 ? table.marked : undefined}>
            {varied.map(({ name, usual }) => (
              <td key={name}>{String(params[name] ?? usual)}</td>
            ))}
            {hasRounds && <td className={table.number}>{rounds}</td>}
            <td className={table.number}>{folds.length}</td>
            <td className={table.number}>{formatScore(mean)}</td>
            <td className={table.number}>{place === 0 && <Badge>Went on</Badge>}</td>
          </tr>
        ))}
      </Table>
    </Card>
  );
}
