import type { ReactNode } from "react";
import type { DiscoveryReport } from "../../../src/discover/report.ts";
import { scoresFigure } from "../../../src/present/figures/discovery.ts";
import { formatCount } from "../../../src/present/format.ts";
import { count } from "../../../src/worker/declarations.ts";
import { FigureCard } from "../../charts/FigureCard.tsx";
import { Card } from "../../components/Card.tsx";
import { numberHead, Table } from "../../components/Table.tsx";
import table from "../../styles/table.module.css";
import styles from "./discover.module.css";

export function OddRows({ report, map }: { report: DiscoveryReport; map: ReactNode }) {
  const { rows } = report.outliers!;
  return (
    <>
      <Card
        title="The oddest first"
        note={`${count(rows.length, "row")}, by their numbers in the file. The download has every row's score.`}
      >
        <Table
          aria-label="Unusual rows"
          tabIndex={0}
          heads={[numberHead("Row"), numberHead("Score"), "What makes it odd"]}
        >
          {rows.map(({ row, score, reasons }, at) => (
            <tr key={at}>
              <th scope="row" className={table.number}>
                {formatCount(row)}
              </th>
              <td className={table.number}>{score.toFixed(3)}</td>
              <td className={styles.reasons}>
                {reasons.map(({ column, value, usual }) => (
                  <span key={column}>
                    {column} <strong>{value}</strong> <small>(usually {usual})</small>
                  </span>
                ))}
              </td>
            </tr>
          ))}
        </Table>
      </Card>
      <FigureCard figure={scoresFigure(report)!} />
      {map}
    </>
  );
}
