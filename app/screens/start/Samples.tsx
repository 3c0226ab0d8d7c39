import { Fragment } from "react";
import { count } from "../../../src/worker/declarations.ts";
import { SAMPLES } from "../../samples/samples.ts";
import { openSample } from "../../state/files/data-files.ts";
import { useView } from "../../state/view/view.ts";
import styles from "./Samples.module.css";

export function Samples() {
  const busy = useView((state) => state.busy !== undefined);
  return (
    <section className={styles.samples} aria-label="Samples">
      <h3>Or try a sample</h3>
      <ul>
        {SAMPLES.map((sample) => {
          const { icon: Icon, title, question, kind, rowCount, source } = sample;
          return (
            <li key={title}>
              <button type="button" aria-disabled={busy} onClick={() => busy || openSample(sample)}>
                <strong>
                  <Icon />
                  {title}
                </strong>
                <span>{question}</span>
                <small>
                  {kind}
                  <br />
                  {count(rowCount, source ? "row" : "synthetic row")}
                </small>
              </button>
            </li>
          );
        })}
      </ul>
      <small>
        Synthetic rows are made up by Tabfit. The others are from vega-datasets.{" "}
        {SAMPLES.map(
          ({ title, source }) =>
            source && (
              <Fragment key={title}>
                {title}:{" "}
                <a href={source.url} target="_blank" rel="noreferrer">
                  {source.title}
                </a>
                .{" "}
              </Fragment>
            ),
        )}
      </small>
    </section>
  );
}
