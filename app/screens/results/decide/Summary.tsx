import { useCallback } from "react";
import { engine } from "../../../../src/worker/client.ts";
import { useQuery } from "../../../state/use-query.ts";
import layout from "../../../styles/layout.module.css";
import styles from "./decide.module.css";

export function Summary({ run, model }: { run: string; model: string }) {
  const { value, error, stale } = useQuery(useCallback(() => engine.summary(run, model), [run, model]));
  return (
    <p role="note" aria-label="Summary" aria-busy={stale} className={styles.summary}>
      {value && !stale ? (
        <>
          <strong>{value.verdict}</strong> {value.sentences.join(" ")}
        </>
      ) : (
        <span className={layout.muted}>{stale ? "Summing up…" : error}</span>
      )}
    </p>
  );
}
