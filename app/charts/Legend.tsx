import styles from "./charts.module.css";

export interface LegendEntry {
  label: string;
  colour: string;
  dashed?: boolean;
  value?: string;
}

export function Legend({ entries }: { entries: readonly LegendEntry[] }) {
  return (
    <ul className={styles.legend}>
      {entries.map(({ label, colour, dashed, value }) => (
        <li key={label}>
          <i style={{ borderTop: `2px ${dashed ? "dashed" : "solid"} ${colour}` }} />
          {label}
          {value && <small>{value}</small>}
        </li>
      ))}
    </ul>
  );
}
