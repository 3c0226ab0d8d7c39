import { Fragment } from "react";
import { count } from "../../../src/worker/declarations.ts";
import { Badge } from "../../components/Card.tsx";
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
                  {!source && <Badge>Synthetic</Badge>}
                </strong>
                <span>{question}</span>
                <small>
                  {kind} · {count(rowCount, "row")}
                </small>
              </button>
            </li>
          );
        })}
      </ul>
      <small>
        From vega-datasets.{" "}
        {SAMPLES.map(({ title, source }) => (
          <Fragment key={title}>
            {title}:{" "}
            {source ? (
              <a href={source.url} target="_blank" rel="noreferrer">
                {source.title}
              </a>
            ) : (
              "made up by Tabfit"
            )}
            .{" "}
          </Fragment>
        ))}
      </small>
    </section>
  );
}
