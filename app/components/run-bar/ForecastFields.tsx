/** What the run bar asks and says of a forecast. */
import { LIMITS } from "../../../src/worker/declarations.ts";
import { usePreview } from "../../state/engine/preview.ts";
import { act, useExperiment } from "../../state/project/store.ts";
import layout from "../../styles/layout.module.css";
import { Field, Input } from "../fields.tsx";
import styles from "./run-bar.module.css";
import { optional, wholeNumbers } from "../syntax.ts";

const HORIZONS = optional(wholeNumbers(1, LIMITS.horizon));

export function HorizonField({ disabled }: { disabled: boolean }) {
  const review = usePreview().forecast;
  const horizon = useExperiment().forecast?.horizon;
  return (
    <div className={styles.horizon}>
      <Field inline label="Horizon">
        {(id) => (
          <Input
            id={id}
            inputMode="numeric"
            syntax={HORIZONS}
            value={horizon}
            placeholder={String(review?.settled.horizon ?? "")}
            disabled={disabled}
            onChange={(horizon) => act.editForecast({ horizon })}
          />
        )}
      </Field>
      <span className={layout.muted}>{`${review?.plan?.period ?? "period"}s`}</span>
    </div>
  );
}
