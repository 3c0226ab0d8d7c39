import type { Run } from "../state/run.ts";
import { setThreshold, useThreshold } from "../state/threshold.ts";
import styles from "./controls.module.css";
import { Field } from "./fields.tsx";

export function ThresholdSlider({ run, model }: { run: Run; model: string }) {
  const threshold = useThreshold(run, model);
  return (
    <Field inline label="Threshold">
      {(id) => (
        <>
          <input
            id={id}
            type="range"
            className={styles.slider}
            min={0}
            max={1}
            step={0.01}
            value={threshold}
            onChange={({ target }) => setThreshold(run, model, target.valueAsNumber)}
          />
          <output aria-hidden>
            {Number(threshold.toFixed(2)) === threshold ? threshold.toFixed(2) : threshold}
          </output>
        </>
      )}
    </Field>
  );
}
