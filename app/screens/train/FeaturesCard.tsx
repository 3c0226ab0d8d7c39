import { useState } from "react";
import type { ColumnProfile } from "../../../src/table/profile.ts";
import { count } from "../../../src/worker/schemas.ts";
import { Button } from "../../components/Button.tsx";
import { Card } from "../../components/Card.tsx";
import { Checkbox, Select, TextInput } from "../../components/fields.tsx";
import { editExperiment } from "../../state/workspace.ts";
import layout from "../../styles/layout.module.css";
import { withMember, type SetUp } from "./form-values.ts";
import styles from "./train.module.css";

const MOST_LISTED = 150;
const SEARCH_FROM = 12;
const KINDS = [
  ["number", "number"],
  ["category", "category"],
] as const;

export function FeaturesCard({ experiment, review, columns }: SetUp & { columns: readonly ColumnProfile[] }) {
  const [search, setSearch] = useState("");
  const { categorical = [] } = experiment;
  const features = experiment.features ?? review.columns.filter(({ used }) => used).map(({ name }) => name);
  const used = new Set(features);
  const numeric = new Set(
    columns.filter(({ type }) => type === "integer" || type === "number").map(({ name }) => name),
  );
  const roleOf = new Map(review.columns.map((role) => [role.name, role]));
  // In the table's order, so that neither the list nor the result depends on the order of the clicks.
  const roles = columns.flatMap(({ name }) => roleOf.get(name) ?? []);
  const found = roles.filter(({ name }) => name.toLowerCase().includes(search.toLowerCase()));

  const choose = (keep: (name: string) => boolean) =>
    editExperiment({ features: roles.map(({ name }) => name).filter(keep), exclude: undefined });

  return (
    <Card
      title="Features"
      note={`${features.length} of ${count(review.columns.length, "column")}`}
      actions={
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
      }
    >
      {review.columns.length >= SEARCH_FROM && (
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
            <Checkbox
              checked={used.has(name)}
              onChange={(checked) => choose((other) => (other === name ? checked : used.has(other)))}
            >
              <span className={layout.truncate} title={name}>
                {name}
              </span>
            </Checkbox>
            {reason !== undefined && !used.has(name) ? (
              <small className={styles.reason}>{reason}</small>
            ) : numeric.has(name) ? (
              <Select
                aria-label={`Treat ${name} as`}
                value={categorical.includes(name) ? "category" : "number"}
                options={KINDS}
                onChange={(kind) =>
                  editExperiment({ categorical: withMember(categorical, name, kind === "category") })
                }
              />
            ) : (
              <small className={styles.kind}>{kind}</small>
            )}
          </li>
        ))}
      </ul>
      {found.length === 0 && <small>No column has such a name.</small>}
      {found.length > MOST_LISTED && (
        <small>Search to see the other {count(found.length - MOST_LISTED, "column")}.</small>
      )}
    </Card>
  );
}
