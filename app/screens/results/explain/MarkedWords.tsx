import type { MarkedText } from "../../../../src/explain/words.ts";
import { formatScore } from "../../../../src/present/format.ts";
import { signed } from "../../../../src/present/predictions.ts";
import { Card } from "../../../components/Card.tsx";
import styles from "./explain.module.css";

/** Of the strongest word's value. Marking every word would hide those that count. */
const LEAST_MARKED = 0.15;

export function MarkedWords({ column, parts, outcome }: MarkedText & { outcome: string }) {
  const largest = parts.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
  const markOf = (value: number) => ({
    className: value < 0 ? styles.lowering : styles.raising,
    style: { "--strength": `${Math.round((55 * Math.abs(value)) / largest)}%` } as React.CSSProperties,
    title: signed(value, (size) => formatScore(size, largest)),
  });
  return (
    <Card title={`Words of ${column}`} note="The deeper its colour, the more a word moves the text's score.">
      <p className={styles.marked} dir="auto">
        {parts.map(({ text, value }, at) =>
          Math.abs(value) > LEAST_MARKED * largest ? (
            <mark key={at} {...markOf(value)}>
              {text}
            </mark>
          ) : (
            text
          ),
        )}
      </p>
      <small>
        {largest === 0 && "The model knows none of these words. "}
        <span className={styles.raising}>Raises</span> or <span className={styles.lowering}>lowers</span>{" "}
        {outcome}
      </small>
    </Card>
  );
}
