import { Tabs } from "radix-ui";
import { TASKS } from "../../../src/worker/declarations.ts";
import { RowMap } from "../../charts/RowMap.tsx";
import { SelectField } from "../../components/fields.tsx";
import { Problem } from "../../components/Notices.tsx";
import { TabList } from "../../components/TabList.tsx";
import { useTable } from "../../state/engine/open-tables.ts";
import { usePreview } from "../../state/engine/preview.ts";
import { NEW_EXPLORE_VIEW } from "../../state/project/file-actions.ts";
import { act, useEntry, useExperiment } from "../../state/project/store.ts";
import layout from "../../styles/layout.module.css";
import { ChartPicker } from "./ChartStudio.tsx";
import { Columns } from "./Columns.tsx";
import styles from "./explore.module.css";

const TABS = { columns: "Columns", charts: "Charts", map: "Map" };
const SOURCES = [
  ["prepared", "After the steps"],
  ["raw", "As in the file"],
] as const;

export default function ExploreScreen() {
  const [asRead, experiment] = [useTable(), useExperiment()];
  const { prepared, review } = usePreview();
  const { tab, raw, studio } = useEntry()?.explore ?? NEW_EXPLORE_VIEW;
  if (!asRead) return null;

  const table = raw ? asRead : (prepared ?? asRead);
  const goal = {
    target: review?.target ?? experiment.target,
    classes: review && TASKS[review.task].hasClasses,
  };
  return (
    <Tabs.Root className={layout.page} value={tab} onValueChange={(tab) => act.explore({ tab })}>
      <div className={styles.head}>
        <TabList label="Ways to explore" tabs={TABS} />
        {prepared && (
          <SelectField
            inline
            label="Rows"
            value={raw ? "raw" : "prepared"}
            options={SOURCES}
            onChange={(source) => act.explore({ raw: source === "raw" })}
          />
        )}
      </div>
      {!raw && prepared?.failure && (
        <Problem>{prepared.failure.message} These are the rows before that step.</Problem>
      )}
      <Tabs.Content value="columns" tabIndex={-1}>
        <Columns table={table} target={goal.target} />
      </Tabs.Content>
      <Tabs.Content value="charts" tabIndex={-1}>
        <ChartPicker
          table={table}
          studio={studio}
          goal={goal}
          onChange={(studio) => act.explore({ studio })}
        />
      </Tabs.Content>
      <Tabs.Content value="map" tabIndex={-1}>
        <RowMap
          table={table}
          request={{ colour: goal.target, exclude: goal.target === undefined ? [] : [goal.target] }}
        />
      </Tabs.Content>
    </Tabs.Root>
  );
}
