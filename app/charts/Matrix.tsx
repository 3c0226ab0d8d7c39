import styles from "./charts.module.css";
import { tint } from "./look.ts";

export interface MatrixCell {
  text: string;
  /** From 0 to 1. */
  strength: number;
  note?: string;
  title?: string;
  outlined?: boolean;
  action?: { label: string; run: () => void };
}

interface Side {
  label: string;
  values: readonly string[];
}

interface MatrixProps {
  label: string;
  rows: Side;
  columns: Side;
  colour: string;
  cell: (row: number, column: number) => MatrixCell;
}

const DENSE_FROM = 9;

/** A heat map that is also a table, with a label on each axis. */
export function Matrix({ label, rows, columns, colour, cell }: MatrixProps) {
  const dense = Math.max(rows.values.length, columns.values.length) >= DENSE_FROM;
  return (
    <div className={styles.matrix} data-dense={dense || undefined}>
      <small className={styles.columnsLabel}>{columns.label}</small>
      <small className={styles.rowsLabel}>{rows.label}</small>
      <div>
        <table aria-label={label}>
          <thead>
            <tr>
              <td />
              {columns.values.map((value, column) => (
                <th key={column} scope="col" title={value}>
                  {value}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.values.map((value, row) => (
              <tr key={row}>
                <th scope="row" title={value}>
                  {value}
                </th>
                {columns.values.map((_, column) => {
                  const { text, strength, note, title, outlined, action } = cell(row, column);
                  return (
                    <td
                      key={column}
                      title={title}
                      data-outlined={outlined || undefined}
                      style={{ width: `${100 / columns.values.length}%`, background: tint(colour, strength) }}
                    >
                      <span>{text}</span>
                      {note && <small>{note}</small>}
                      {action && <button type="button" aria-label={action.label} onClick={action.run} />}
                    </td>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </div>
  );
}
