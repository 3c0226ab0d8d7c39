import { useState } from "react";
import { count } from "../../../src/worker/declarations.ts";
import { Button } from "../../components/Button.tsx";
import { Card } from "../../components/Card.tsx";
import { Checkbox, Select, TextInput } from "../../components/fields.tsx";
import { writeFormula } from "../../state/experiment/formula.ts";
import { editExperiment } from "../../state/project/store.ts";
import layout from "../../styles/layout.module.css";
import { SharedEncoding } from "./EncodingRows.tsx";
import { namesOfType, withMember, type SetUpProps } from "./form-values.ts";
import { FormulaField } from "./FormulaField.tsx";
import styles from "./train.module.css";

const MOST_LISTED = 150;
const SEARCH_FROM = 12;
const KINDS = [
  ["number", "number"],
  ["category", "category"],
] as const;
const TEXT_KINDS = [
  ["category", "category"],
  ["text", "free text"],
] as const;

function ColumnName({ name }: { name: string }) {
  return (
    <span className={layout.truncate} title={name}>
      {name}
    </span>
  );
}

export function FeaturesCard(setUp: SetUpProps) {
  const { experiment, review, columns } = setUp;
  const [search, setSearch] = useState("");
  const { categorical = [], numeric: amounts = [], formula } = experiment;
  const features = experiment.features ?? review.columns.filter(({ used }) => used).map(({ name }) => name);
  const used = new Set(features);
  const numeric = new Set(namesOfType(columns, "integer", "number"));
  const whole = new Set(namesOfType(columns, "integer"));
  const dates = new Set(namesOfType(columns, "datetime"));
  const flags = new Set(namesOfType(columns, "boolean"));
  const texts = new Set(namesOfType(columns, "text"));
  const roleOf = new Map(review.columns.map((role) => [role.name, role]));
  // In the table's order, so that neither the list nor the result depends on the order of the clicks.
  const roles = columns.flatMap(({ name }) => roleOf.get(name) ?? []);
  const byFormula = formula !== undefined;
  const found = roles.filter(({ name }) =>
    byFormula ? used.has(name) : name.toLowerCase().includes(search.toLowerCase()),
  );

  const choose = (keep: (name: string) => boolean) =>
    editExperiment({ features: roles.map(({ name }) => name).filter(keep), exclude: undefined });
  function treatAs(name: string, kind: "number" | "category") {
    // Tabfit may take whole numbers for codes, unless it is told that they are amounts.
    const listed = withMember(amounts, name, kind === "number" && whole.has(name));
    editExperiment({
      categorical: withMember(categorical, name, kind === "category"),
      numeric: listed.length > 0 ? listed : undefined,
    });
  }
  function readAs(name: string, kind: "category" | "text") {
    const now = roles.filter((role) => role.kind === "text").map((role) => role.name);
    const others = withMember(categorical, name, false);
    editExperiment({
      text: withMember(now, name, kind === "text"),
      categorical: others.length > 0 ? others : undefined,
    });
  }
  const toggleFormula = () =>
    editExperiment(
      byFormula
        ? { formula: undefined, target: review.target, features }
        : { formula: writeFormula(review.target, features), target: undefined, features: undefined },
    );

  return (
    <Card
      title="Features"
      note={`${features.length} of ${count(review.columns.length, "column")}`}
      actions={
        <>
          {!byFormula && (
            <>
              <Button look="quiet" disabled={features.length === 0} onClick={() => choose(() => false)}>
                Clear
              </Button>
              <Button
                look="quiet"
                disabled={!experiment.features && !experiment.exclude}
                onClick={() => editExperiment({ features: undefined, exclude: undefined })}
              >
                Use suggested
              </Button>
            </>
          )}
          <Button
            look="quiet"
            title="Write the features as an R formula"
            aria-pressed={byFormula}
            onClick={toggleFormula}
          >
            Formula
          </Button>
        </>
      }
    >
      {byFormula && (
        <FormulaField
          formula={formula}
          unused={roles.map(({ name }) => name).filter((name) => !used.has(name))}
        />
      )}
      {!byFormula && review.columns.length >= SEARCH_FROM && (
        <TextInput
          type="search"
          aria-label="Find a column"
          placeholder="Find a column"
          value={search}
          onChange={setSearch}
        />
      )}
      <ul className={styles.features}>
        {found.slice(0, MOST_LISTED).map(({ name, kind, reason }) => (
          <li key={name}>
            {byFormula ? (
              <ColumnName name={name} />
            ) : (
              <Checkbox
                checked={used.has(name)}
                onChange={(checked) => choose((other) => (other === name ? checked : used.has(other)))}
              >
                <ColumnName name={name} />
              </Checkbox>
            )}
            {reason !== undefined && !used.has(name) ? (
              <small className={styles.reason}>{reason}</small>
            ) : numeric.has(name) ? (
              <Select
                aria-label={`Treat ${name} as`}
                value={
                  categorical.includes(name) || (kind === "category" && !amounts.includes(name))
                    ? "category"
                    : "number"
                }
                options={KINDS}
                onChange={(chosen) => treatAs(name, chosen)}
              />
            ) : texts.has(name) ? (
              <Select
                aria-label={`Treat ${name} as`}
                value={(experiment.text?.includes(name) ?? kind === "text") ? "text" : "category"}
                options={TEXT_KINDS}
                onChange={(chosen) => readAs(name, chosen)}
              />
            ) : (
              <small className={styles.kind}>
                {dates.has(name) ? "date" : flags.has(name) ? "yes or no" : kind}
              </small>
            )}
          </li>
        ))}
      </ul>
      {found.length === 0 && !byFormula && <small>No column has such a name.</small>}
      {found.length > MOST_LISTED && !byFormula && (
        <small>Search to see the other {count(found.length - MOST_LISTED, "column")}.</small>
      )}
      <SharedEncoding {...setUp} />
    </Card>
  );
}
