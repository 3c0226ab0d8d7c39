import { formatCount } from "../../../src/present/format.ts";
import { count, DEFAULT_SEED } from "../../../src/worker/schemas.ts";
import { Card } from "../../components/Card.tsx";
import { Checkbox } from "../../components/fields.tsx";
import { withoutUnset } from "../../state/without-unset.ts";
import { editExperiment } from "../../state/workspace.ts";
import { Folded, NumberField, OwnSeedField } from "./form-fields.tsx";
import type { SetUpProps } from "./form-values.ts";
import { SplitFields } from "./SplitFields.tsx";
import styles from "./train.module.css";
import { ResamplingFields, resamplingOf, ValidationFields } from "./ValidationFields.tsx";

export function ValidationCard(setUp: SetUpProps) {
  const { rows } = setUp.review;
  const { seed = DEFAULT_SEED, split = {}, dropDuplicates = false } = setUp.experiment;
  const share = "testWhere" in split ? undefined : split;
  const folded =
    Object.keys(resamplingOf(setUp.experiment) ?? {}).length +
    Number(share?.seed !== undefined) +
    Number(dropDuplicates);
  return (
    <Card
      title="Split and validation"
      note={
        rows && `${count(rows.train, "row")} to learn from, ${formatCount(rows.test)} held back for the test`
      }
    >
      <div className={styles.fields}>
        <SplitFields {...setUp} />
        <ValidationFields {...setUp} />
        <NumberField
          label="Seed"
          value={seed}
          valid={Number.isSafeInteger(seed)}
          rule="Give a whole number."
          onChange={(seed) => editExperiment({ seed })}
        />
        <small className={styles.aside}>The same seed gives the same result.</small>
      </div>
      <Folded title="Groups, time and repeats" set={folded}>
        <div className={styles.fields}>
          <ResamplingFields {...setUp} />
          {share && (
            <OwnSeedField
              label="Seed of the test rows"
              value={share.seed}
              onChange={(seed) => editExperiment({ split: withoutUnset({ ...share, seed }) })}
            />
          )}
          <div className={styles.option}>
            <Checkbox
              checked={dropDuplicates}
              onChange={(checked) => editExperiment({ dropDuplicates: checked || undefined })}
            >
              Keep one of each row
            </Checkbox>
            <small>Leaves out rows with the same features and target as an earlier one.</small>
          </div>
        </div>
      </Folded>
    </Card>
  );
}
