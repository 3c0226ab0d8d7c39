import { useState } from "react";
import type { Bars } from "../../src/present/figures/figure.ts";
import { barPlaces } from "../../src/present/figures/look.ts";
import layout from "../styles/layout.module.css";
import styles from "./charts.module.css";
import { ShowMore } from "./ShowMore.tsx";

interface BarListProps<Pick> extends Omit<Bars<Pick>, "kind"> {
  picked?: Pick;
  onPick?: (pick: Pick) => void;
}

/** A table with a bar in each row. */
/** What the usual column of values has room for. */
const SHORT_TEXT = 12;

export function BarList<Pick>(props: BarListProps<Pick>) {
  const { nameLabel, valueLabel, barLabel, bars, colour, mostShown = 12, picked, onPick } = props;
  const [opened, setOpened] = useState(0);
  const shown = Math.max(opened, mostShown);
  const placeOf = barPlaces(bars);
  return (
    <div>
      <table
        className={styles.bars}
        data-long={bars.some(({ text }) => text.length > SHORT_TEXT) || undefined}
      >
        <thead>
          <tr>
            <th>{nameLabel}</th>
            {barLabel ? <th>{barLabel}</th> : <td />}
            <th>{valueLabel}</th>
          </tr>
        </thead>
        <tbody>
          {bars.slice(0, shown).map((own, index) => {
            const { name, text, spread, pick } = own;
            const { bar, whisker } = placeOf(own);
            const choose = pick && onPick && (() => onPick(pick.value));
            return (
              <tr key={index} data-picked={(pick && pick.value === picked) || undefined} onClick={choose}>
                <th scope="row" className={layout.truncate} title={name}>
                  {name}
                </th>
                <td className={styles.track}>
                  <div style={{ ...bar, background: colour }} />
                  {whisker && <div className={styles.whisker} style={whisker} />}
                  {choose && <button type="button" aria-label={pick.label} />}
                </td>
                <td>
                  {text}
                  {spread && <span className={layout.muted}> ± {spread.text}</span>}
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
      <ShowMore shown={shown} hidden={bars.length - shown} onShow={setOpened} />
    </div>
  );
}
