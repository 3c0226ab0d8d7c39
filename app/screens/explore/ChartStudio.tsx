import {
  ChartArea,
  ChartCandlestick,
  ChartColumn,
  ChartLine,
  ChartNoAxesColumn,
  ChartPie,
  ChartScatter,
  Grid3x3,
  LayoutGrid,
  RotateCcw,
  type LucideIcon,
} from "lucide-react";
import { RadioGroup } from "radix-ui";
import type { TableSummary } from "../../../src/worker/api.ts";
import { useWidth } from "../../charts/use-width.ts";
import { Button } from "../../components/Button.tsx";
import { EmptyState } from "../../components/EmptyState.tsx";
import { useChart } from "../../state/engine/use-query.ts";
import layout from "../../styles/layout.module.css";
import { Chart, titleOf } from "./Chart.tsx";
import { ChartFigure, insideFigure } from "./ChartFigure.tsx";
import { settle, type Choice, type Kind, type Studio } from "./choices.ts";
import type { Form } from "./controls.tsx";
import styles from "./explore.module.css";
import { Filter } from "./Filter.tsx";
import { Pager } from "./Pager.tsx";
import { featuresOf, PANELS_A_PAGE, requestFor } from "./request.ts";
import { Settings } from "./Settings.tsx";

const NUMBERS = "a column of numbers";
const KINDS: Record<Kind, { label: string; Icon: LucideIcon; needs: string }> = {
  histogram: { label: "Histogram", Icon: ChartNoAxesColumn, needs: `${NUMBERS} or dates` },
  bar: { label: "Bar", Icon: ChartColumn, needs: "a column with values" },
  line: { label: "Line", Icon: ChartLine, needs: "a column with values" },
  area: { label: "Area", Icon: ChartArea, needs: "a column with values" },
  pie: { label: "Pie", Icon: ChartPie, needs: "a column with values" },
  box: { label: "Box", Icon: ChartCandlestick, needs: NUMBERS },
  scatter: { label: "Scatter", Icon: ChartScatter, needs: "columns of numbers or dates" },
  target: { label: "Each feature", Icon: LayoutGrid, needs: "two columns or more" },
  correlation: { label: "Correlation", Icon: Grid3x3, needs: "two columns of numbers or more" },
};

const HEIGHT = 400;

/** The experiment's target, and whether it is taken as classes. */
export interface Goal {
  target?: string;
  classes?: boolean;
}

function Workbench({ form, goal }: { form: Form; goal: Goal }) {
  const { kind, table, choice, change } = form;
  const look = { order: choice.order, layout: choice.layout, outliers: choice.outliers };
  const [measure, outerWidth] = useWidth();
  const size = { width: insideFigure(outerWidth), height: HEIGHT };
  const classes = choice.value === goal.target ? goal.classes : undefined;
  const request = requestFor(kind, choice, table, size, classes);
  const state = useChart(table.id, outerWidth > 0 ? request : undefined, choice.filter);
  const data = state.value?.data.kind === "values" ? undefined : state.value?.data;
  const { label, Icon, needs } = KINDS[kind];
  const { all, start } = featuresOf(table, choice);
  const pager = kind === "target" && (
    <div data-screen-only>
      <Pager
        noun="columns"
        start={start}
        step={PANELS_A_PAGE}
        total={all.length}
        onChange={(start) => change({ start })}
      />
    </div>
  );
  return (
    <div className={styles.bench}>
      <section aria-label="Chart settings" className={styles.settings}>
        <Settings form={form} data={data} />
        <div className={styles.filter}>
          <Filter table={table} value={choice.filter} onChange={(filter) => change({ filter })} />
        </div>
        {form.reset && (
          <div className={styles.reset}>
            <Button look="quiet" onClick={form.reset}>
              <RotateCcw />
              Reset
            </Button>
          </div>
        )}
      </section>
      <div ref={measure} className={styles.stage}>
        {request ? (
          <ChartFigure
            title={data ? titleOf(data) : label}
            rowCount={table.rowCount}
            state={state}
            actions={pager}
          >
            {() => data && <Chart kind={kind} data={data} {...look} {...size} />}
          </ChartFigure>
        ) : (
          <EmptyState icon={<Icon />} title="Nothing to draw">
            This chart needs {needs}.
          </EmptyState>
        )}
      </div>
    </div>
  );
}

interface ChartPickerProps {
  table: TableSummary;
  studio: Studio;
  onChange: (studio: Studio) => void;
  goal?: Goal;
}

/** For any table that the engine holds. Its owner keeps the choices. */
export function ChartPicker({ table, studio, onChange, goal = {} }: ChartPickerProps) {
  const { kind, choices } = studio;
  const { filter = "", ...chosen } = choices[kind] ?? {};
  const keep = (choice: Partial<Choice>) => onChange({ kind, choices: { ...choices, [kind]: choice } });
  const choice = settle(studio, table, goal.target);
  const change = (changes: Partial<Choice>) => keep({ filter, ...chosen, ...changes });
  // The filter is about the rows, so it holds for every kind of chart.
  const turnTo = (kind: Kind) =>
    onChange({ kind, choices: { ...choices, [kind]: { ...choices[kind], filter } } });
  const reset = Object.keys(chosen).length > 0 ? () => keep({ filter }) : undefined;
  return (
    <div className={layout.stack}>
      <RadioGroup.Root
        aria-label="Kind of chart"
        className={styles.kinds}
        value={kind}
        onValueChange={(kind) => turnTo(kind as Kind)}
      >
        {Object.entries(KINDS).map(([value, { label, Icon }]) => (
          <RadioGroup.Item key={value} value={value}>
            <Icon />
            {label}
          </RadioGroup.Item>
        ))}
      </RadioGroup.Root>
      <Workbench key={kind} form={{ kind, table, choice, change, reset }} goal={goal} />
    </div>
  );
}
