import { count, DEFAULT_FOLDS, DEFAULT_SEED, DEFAULT_TEST_FRACTION } from "../../../src/worker/schemas.ts";
import { Card } from "../../components/Card.tsx";
import { Field, plainOptions, SelectField, TextInput } from "../../components/fields.tsx";
import { formatCount } from "../../components/format.ts";
import { editExperiment } from "../../state/workspace.ts";
import { numberText, parseNumber, type SetUp } from "./form-values.ts";
import { TestCondition } from "./TestCondition.tsx";
import styles from "./train.module.css";

interface NumberFieldProps {
  label: string;
  value: number;
  valid: boolean;
  /** Shown when the value is not valid. */
  rule: string;
  onChange: (value: number) => void;
}

function NumberField({ label, value, valid, rule, onChange }: NumberFieldProps) {
  return (
    <Field label={label}>
      {(id) => (
        <TextInput
          id={id}
          inputMode="decimal"
          value={numberText(value)}
          problem={valid ? undefined : rule}
          onChange={(text) => onChange(parseNumber(text))}
        />
      )}
    </Field>
  );
}

const SPLITS = [
  ["share", "A random share"],
  ["where", "Rows that meet a condition"],
] as const;

function SplitFields({ experiment: { split = {} } }: SetUp) {
  const fraction = "testWhere" in split ? 0 : (split.testFraction ?? DEFAULT_TEST_FRACTION);
  return (
    <>
      <SelectField
        label="Test rows"
        value={"testWhere" in split ? "where" : "share"}
        options={SPLITS}
        onChange={(kind) => editExperiment({ split: kind === "where" ? { testWhere: "" } : undefined })}
      />
      {"testWhere" in split ? (
        <TestCondition where={split.testWhere} />
      ) : (
        <NumberField
          label="Test share"
          value={fraction}
          valid={fraction >= 0 && fraction < 1}
          rule="Give a number of at least 0 and below 1."
          onChange={(testFraction) => editExperiment({ split: { ...split, testFraction } })}
        />
      )}
    </>
  );
}

const METHODS = [
  ["folds", "Cross-validation"],
  ["foldColumn", "Folds from a column"],
  ["trainRatio", "One split"],
  ["none", "None"],
] as const;
type Method = (typeof METHODS)[number][0];

const FIRST_TRAIN_RATIO = 0.75;

function ValidationFields({ experiment, review }: SetUp) {
  const { validation = {} } = experiment;
  const method =
    validation === "none" ? "none" : (METHODS.find(([key]) => key in validation)?.[0] ?? "folds");
  const names = review.columns.map(({ name }) => name);
  const chooseFoldColumn = (foldColumn: string) =>
    editExperiment({
      validation: { foldColumn },
      features: experiment.features?.filter((name) => name !== foldColumn),
    });

  function chooseMethod(method: Method) {
    if (method === "foldColumn") {
      editExperiment({ validation: { foldColumn: names.find((name) => /fold/i.test(name)) ?? names[0] } });
    } else {
      const choices = {
        folds: undefined,
        trainRatio: { trainRatio: FIRST_TRAIN_RATIO },
        none: "none",
      } as const;
      editExperiment({ validation: choices[method] });
    }
  }

  function setting() {
    if (validation === "none")
      return <small className={styles.aside}>One fit for each model, with no grids.</small>;
    if ("foldColumn" in validation) {
      return (
        <SelectField
          label="Fold column"
          value={validation.foldColumn}
          options={plainOptions(names)}
          onChange={chooseFoldColumn}
        />
      );
    }
    if ("trainRatio" in validation) {
      return (
        <NumberField
          label="Share to fit on"
          value={validation.trainRatio}
          valid={validation.trainRatio > 0 && validation.trainRatio < 1}
          rule="Give a number above 0 and below 1."
          onChange={(trainRatio) => editExperiment({ validation: { trainRatio } })}
        />
      );
    }
    const folds =
      ("folds" in validation ? validation.folds : undefined) ?? (review.foldCount || DEFAULT_FOLDS);
    return (
      <NumberField
        label="Folds"
        value={folds}
        valid={Number.isInteger(folds) && folds >= 2}
        rule="Give a whole number of at least 2."
        onChange={(folds) => editExperiment({ validation: { folds } })}
      />
    );
  }

  return (
    <>
      <SelectField label="Validation" value={method} options={METHODS} onChange={chooseMethod} />
      {setting()}
    </>
  );
}

export function ValidationCard(setUp: SetUp) {
  const { rows } = setUp.review;
  const seed = setUp.experiment.seed ?? DEFAULT_SEED;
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
    </Card>
  );
}
