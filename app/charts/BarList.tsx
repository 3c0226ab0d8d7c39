import { useState } from "react";
import { extent } from "../../src/present/axes.ts";
import layout from "../styles/layout.module.css";
import styles from "./charts.module.css";
import { ShowMore } from "./ShowMore.tsx";

interface BarListProps {
  nameLabel: string;
  valueLabel: string;
  /** Heads the bars, where they show something other than the value. */
  barLabel?: string;
  bars: readonly { name: string; size: number; text: string }[];
  colour: string;
  mostShown?: number;
}

/** A table with a bar in each row. Negative bars run to the left. */
export function BarList({ nameLabel, valueLabel, barLabel, bars, colour, mostShown = 12 }: BarListProps) {
  const [shown, setShown] = useState(mostShown);
  const [least, most] = extent([0, ...bars.map(({ size }) => size)]);
  const percent = (size: number) => `${(100 * size) / (most - least || 1)}%`;
  return (
    <div>
      <table className={styles.bars}>
        <thead>
          <tr>
            <th>{nameLabel}</th>
            <th>{barLabel}</th>
            <th>{valueLabel}</th>
          </tr>
        </thead>
        <tbody>
          {bars.slice(0, shown).map(({ name, size, text }, index) => (
            <tr key={index}>
              <th scope="row" className={layout.truncate} title={name}>
                {name}
              </th>
              <td>
                <div
                  style={{
                    marginLeft: percent(Math.min(size, 0) - least),
                    width: percent(Math.abs(size)),
                    background: colour,
                  }}
                />
              </td>
              <td>{text}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <ShowMore shown={shown} hidden={bars.length - shown} onShow={setShown} />
    </div>
  );
}
