import { Tabs } from "radix-ui";
import controls from "../../components/controls.module.css";
import { SelectField } from "../../components/fields.tsx";
import { Problem } from "../../components/Notices.tsx";
import { useExplore } from "../../state/explore.ts";
import { usePreview } from "../../state/preview.ts";
import { useWorkspace } from "../../state/workspace.ts";
import layout from "../../styles/layout.module.css";
import { ChartPicker } from "./ChartStudio.tsx";
import { Columns } from "./Columns.tsx";
import styles from "./explore.module.css";

const TABS = { columns: "Columns", charts: "Charts" };
const SOURCES = [
  ["prepared", "After the steps"],
  ["raw", "As in the file"],
] as const;

export default function ExploreScreen() {
  const { data, experiment } = useWorkspace();
  const { prepared, review } = usePreview();
  const { tab, raw, studio } = useExplore();
  if (!data) return null;

  const table = raw ? data.table : (prepared ?? data.table);
  const goal = {
    target: review?.target ?? experiment.target,
    classes: review && review.task !== "regression",
  };
  return (
    <Tabs.Root className={layout.page} value={tab} onValueChange={(tab) => useExplore.setState({ tab })}>
      <div className={styles.head}>
        <Tabs.List aria-label="Ways to explore" className={controls.tabs}>
          {Object.entries(TABS).map(([value, label]) => (
            <Tabs.Trigger key={value} value={value} className={controls.tab}>
              {label}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        {prepared && (
          <SelectField
            inline
            label="Rows"
            value={raw ? "raw" : "prepared"}
            options={SOURCES}
            onChange={(source) => useExplore.setState({ raw: source === "raw" })}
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
          onChange={(studio) => useExplore.setState({ studio })}
        />
      </Tabs.Content>
    </Tabs.Root>
  );
}
