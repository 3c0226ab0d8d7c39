import { setThreshold, useRun } from "../state/run.ts";
import styles from "./controls.module.css";
import { Field } from "./fields.tsx";

export function ThresholdSlider() {
  const threshold = useRun((state) => state.threshold);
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
            onChange={({ target }) => setThreshold(target.valueAsNumber)}
          />
          <output aria-hidden>
            {Number(threshold.toFixed(2)) === threshold ? threshold.toFixed(2) : threshold}
          </output>
        </>
      )}
    </Field>
  );
}
