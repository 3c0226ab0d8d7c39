import type { Experiment } from "../../../src/experiment/spec/schema.ts";
import { count } from "../../../src/worker/declarations.ts";
import { Button } from "../../components/Button.tsx";
import { Card } from "../../components/Card.tsx";
import { usePreparedTable, usePreview } from "../../state/engine/preview.ts";
import { editExperiment } from "../../state/project/store.ts";
import { SearchedTickList } from "../prepare/fields/TickList.tsx";
import { SetUpPage } from "../train/SetUpPage.tsx";
import styles from "./discover.module.css";

export function DiscoverySetUp({ experiment }: { experiment: Experiment }) {
  const review = usePreview().discovery;
  const roles = new Map(review?.columns.map((role) => [role.name, role]));
  // In the table's order, so that neither the list nor the result depends on the order of the clicks.
  const columns = usePreparedTable()?.columns.flatMap(({ name }) => roles.get(name) ?? []) ?? [];
  const used = experiment.features ?? columns.filter((column) => column.used).map(({ name }) => name);
  const names = columns.map(({ name }) => name);
  const choose = (features?: string[]) => editExperiment({ features, exclude: undefined });
  return (
    <SetUpPage
      review={review}
      isInCard={({ column }) => columns.some(({ name, reason }) => name === column && reason)}
    >
      {columns.length > 0 && (
        <div className={styles.setUp}>
          {" "}
          <Card
            title="Compare the rows by"
            note={`${used.length} of ${count(columns.length, "column")}. Each counts about the same, so keep only those that matter to your question.`}
            actions={
              <Button
                look="quiet"
                disabled={!experiment.features && !experiment.exclude}
                onClick={() => choose()}
              >
                Use suggested
              </Button>
            }
          >
            <SearchedTickList
              noun="columns"
              items={columns.map(({ name, kind, reason }) => ({
                name,
                note: used.includes(name) ? kind : (reason ?? kind),
              }))}
              ticked={used}
              onTick={(ticked) => choose(names.filter((name) => ticked.includes(name)))}
            />
          </Card>
        </div>
      )}
    </SetUpPage>
  );
}
