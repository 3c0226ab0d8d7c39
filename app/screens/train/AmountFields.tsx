import type { Experiment } from "../../../src/experiment/spec/schema.ts";
import { lossParams, parameterProblem, QUANTILE, type LossChoice } from "../../../src/worker/declarations.ts";
import { Checkbox, InputField, SelectField } from "../../components/fields.tsx";
import { numbers } from "../../components/syntax.ts";
import { editExperiment } from "../../state/project/store.ts";
import { ColumnField, Folded } from "./form-fields.tsx";
import { featuresWithout, namesOfType, type SetUpProps } from "./form-values.ts";
import styles from "./train.module.css";

const LOSSES: Record<LossChoice, string> = {
  squared: "The average (squared)",
  poisson: "A count (Poisson)",
  gamma: "A skewed amount (gamma)",
  tweedie: "An amount, often 0 (Tweedie)",
  absolute: "The median (absolute)",
  quantile: "A high or low case (quantile)",
};

const FIRST_QUANTILE = 0.9;
const LEVEL = numbers("a number between 0 and 1", (level) => !parameterProblem(QUANTILE, level), true);

function lossFor(choice: LossChoice | ""): Experiment["loss"] {
  return choice === "quantile" ? { quantile: FIRST_QUANTILE } : choice || undefined;
}

export function AmountFields({ experiment, review, columns }: SetUpProps) {
  const { loss, exposureColumn, targetTransform } = experiment;
  const options = Object.entries(LOSSES) as [LossChoice, string][];
  return (
    <Folded title="Counts and amounts" set={[loss, exposureColumn, targetTransform].filter(Boolean).length}>
      <div className={styles.fields}>
        <SelectField
          label="What to predict"
          help="The loss that the models are fitted by."
          value={lossParams(loss).loss ?? ""}
          options={[["", "Let Tabfit choose"], ...options]}
          onChange={(choice) => editExperiment({ loss: lossFor(choice), metric: undefined })}
        />
        {typeof loss === "object" && (
          <InputField
            label={QUANTILE.label}
            help={QUANTILE.help}
            value={loss.quantile}
            syntax={LEVEL}
            onChange={(quantile) => editExperiment({ loss: { quantile } })}
          />
        )}
        <ColumnField
          label="In proportion to"
          help="An exposure, such as years insured: twice as much doubles the prediction."
          value={exposureColumn}
          among={namesOfType(columns, "integer", "number").filter((name) => name !== review.target)}
          onChange={(exposureColumn) =>
            editExperiment({ exposureColumn, features: featuresWithout(experiment, exposureColumn) })
          }
        />
        <div className={`${styles.choice} ${styles.wide}`}>
          <Checkbox
            checked={targetTransform === "log"}
            onChange={(checked) => editExperiment({ targetTransform: checked ? "log" : undefined })}
          >
            Fit on logarithms
          </Checkbox>
          <small>Predictions and errors stay in the target’s units.</small>
        </div>
      </div>
    </Folded>
  );
}
