import type { ForecastSpec } from "../../../src/experiment/spec/forecast.ts";
import type { ForecastReview } from "../../../src/worker/api.ts";
import { Card } from "../../components/Card.tsx";
import { Field, InputField, plainOptions, SelectField } from "../../components/fields.tsx";
import { numberIn, type Syntax } from "../../components/syntax.ts";
import { LIMITS, PERIOD_NAMES } from "../../../src/worker/declarations.ts";
import { usePreparedTable, usePreview } from "../../state/engine/preview.ts";
import { targetOf } from "../../state/experiment/formula.ts";
import { act, useExperiment } from "../../state/project/store.ts";
import layout from "../../styles/layout.module.css";
import { SearchedTickList } from "../prepare/fields/TickList.tsx";
import { SetUpPage } from "../train/SetUpPage.tsx";
import styles from "../train/train.module.css";
import { KnownAhead } from "./KnownAhead.tsx";

const FOUND = "Detected from the data.";

const SEASONS: Syntax<number[] | undefined> = {
  format: (seasons) => (seasons?.length === 0 ? "none" : (seasons?.join(", ") ?? "")),
  parse(text) {
    if (/^\s*(none)?\s*$/i.test(text)) return { value: text.trim() ? [] : undefined };
    const value = text
      .split(/[\s,;]+/)
      .filter(Boolean)
      .map((one) => numberIn(one));
    return value.length <= 2 && value.every((length) => length >= 2 && length <= LIMITS.season)
      ? { value }
      : { problem: `Give one or two lengths from 2 to ${LIMITS.season}, or "none".` };
  },
};

const RULES = {
  combine: {
    label: "Several rows in a period",
    options: { sum: "Add them up", mean: "Average them", count: "Count them" },
  },
  gaps: { label: "A period with no row", options: { zero: "Is 0", unknown: "Is unknown" } },
  ended: {
    label: "A series that has ended",
    options: { skip: "Is left out", forecast: "Is forecast from its end" },
  },
};

interface CardProps {
  spec: ForecastSpec;
  review: ForecastReview;
}

function SeriesCard({ spec, review: { settled, plan } }: CardProps) {
  const target = targetOf(useExperiment());
  const columns = usePreparedTable()?.columns ?? [];
  const [time, series = []] = [spec.time ?? settled.time, spec.series ?? settled.series];
  const others = columns.filter(
    ({ name, type }) => series.includes(name) || (name !== time && name !== target && type !== "number"),
  );
  return (
    <Card title="Time and series" note={plan && `Forecast ${target} from ${plan.span.join(" to ")}`}>
      <div className={styles.fields}>
        <SelectField
          label="Time"
          help={spec.time === undefined && time !== undefined && FOUND}
          placeholder="Choose a column"
          value={time}
          options={plainOptions(columns.map(({ name }) => name))}
          onChange={(time) => act.editForecast({ time, period: undefined, seasons: undefined })}
        />
        <SelectField
          label="Period"
          help="Rows are put together into longer ones."
          value={spec.period ?? ""}
          options={[
            ["", spec.period || !plan ? "As the rows are" : `${plan.period} (detected)`],
            ...PERIOD_NAMES.map((name) => [name, name] as const),
          ]}
          onChange={(period) =>
            act.editForecast({ period: period || undefined, seasons: undefined, horizon: undefined })
          }
        />
      </div>
      <Field
        label="Series"
        help="Each combination of the ticked columns is forecast apart. With none, all rows make one series."
      >
        {() => (
          <SearchedTickList
            noun="series columns"
            items={others.map(({ name, type }) => ({ name, note: type }))}
            ticked={series}
            onTick={(series) => act.editForecast({ series })}
          />
        )}
      </Field>
    </Card>
  );
}

function RulesCard({ spec, review: { settled } }: CardProps) {
  return (
    <Card title="Seasons, repeats and gaps" note="Tabfit settles each from the data until you choose.">
      <div className={styles.fields}>
        <InputField
          label="Seasons"
          help={'One or two lengths in periods, or "none".'}
          syntax={SEASONS}
          value={spec.seasons}
          placeholder={SEASONS.format(settled.seasons?.map(Math.round))}
          onChange={(seasons) => act.editForecast({ seasons })}
        />
        {(["combine", "gaps", "ended"] as const).map((key) => (
          <SelectField
            key={key}
            label={RULES[key].label}
            placeholder="Not known yet"
            value={spec[key] ?? settled[key]}
            options={Object.entries(RULES[key].options)}
            onChange={(value) => act.editForecast({ [key]: value })}
          />
        ))}
      </div>
    </Card>
  );
}

export function ForecastSetUp({ spec }: { spec: ForecastSpec }) {
  const review = usePreview().forecast;
  return (
    <SetUpPage review={review}>
      {review && (
        <div className={layout.columns}>
          <SeriesCard spec={spec} review={review} />
          <div className={layout.stack}>
            <RulesCard spec={spec} review={review} />
            <KnownAhead spec={spec} review={review} />
          </div>
        </div>
      )}
    </SetUpPage>
  );
}
