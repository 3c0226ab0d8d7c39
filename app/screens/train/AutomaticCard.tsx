import { SlidersHorizontal } from "lucide-react";
import type { Effort } from "../../../src/experiment/spec/effort.ts";
import { DEFAULT_EFFORT, TASKS } from "../../../src/worker/declarations.ts";
import { Button } from "../../components/Button.tsx";
import { Card } from "../../components/Card.tsx";
import { Checkbox, InputField, SelectField } from "../../components/fields.tsx";
import { numbers, optional } from "../../components/syntax.ts";
import { editExperiment } from "../../state/project/store.ts";
import layout from "../../styles/layout.module.css";
import type { SetUpProps } from "./form-values.ts";
import styles from "./train.module.css";

const EFFORTS: [Effort, string][] = [
  ["quick", "Quick"],
  ["normal", "Normal"],
  ["thorough", "Thorough"],
];

const HELP: Record<Effort, string> = {
  quick: "For a first look: about a fifth of the work.",
  normal: "About 30 s for 50,000 rows on two cores; longer with free text.",
  thorough: "Up to five times the work, for the last bit.",
};

const SECONDS = optional(
  numbers("a number above 0 and up to a million", (limit) => limit > 0 && limit <= 1e6),
);

export function AutomaticCard({
  experiment: { effort = DEFAULT_EFFORT, timeLimit, calibrate = true },
  review,
}: SetUpProps) {
  return (
    <Card
      title="Models"
      note="Automatic. Tabfit tunes a linear model, a forest, boosted trees and neural networks, tries a trend when predicting a number for later dates, then blends the best. The test rows take no part in any choice."
    >
      <div className={styles.fields}>
        <SelectField
          label="Effort"
          help={HELP[effort]}
          value={effort}
          options={EFFORTS}
          onChange={(chosen) => editExperiment({ effort: chosen === DEFAULT_EFFORT ? undefined : chosen })}
        />
        <InputField
          label="Time limit in seconds"
          help="Without one, the same seed always gives the same model."
          inputMode="decimal"
          placeholder="None"
          value={timeLimit}
          syntax={SECONDS}
          onChange={(timeLimit) => editExperiment({ timeLimit })}
        />
        {TASKS[review.task].hasClasses && (
          <div className={`${styles.choice} ${styles.wide}`}>
            <Checkbox
              checked={calibrate}
              onChange={(checked) => editExperiment({ calibrate: checked ? undefined : false })}
            >
              Calibrate the probabilities
            </Checkbox>
            <small>So that of the rows that are given 10%, about one in ten has the class.</small>
          </div>
        )}
      </div>
      <div className={layout.row}>
        <Button
          onClick={() =>
            editExperiment({
              models: review.models,
              effort: undefined,
              timeLimit: undefined,
              calibrate: undefined,
            })
          }
        >
          <SlidersHorizontal />
          Choose the models myself
        </Button>
      </div>
    </Card>
  );
}
