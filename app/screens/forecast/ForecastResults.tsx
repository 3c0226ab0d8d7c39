import { ChartLine, Download } from "lucide-react";
import { useState } from "react";
import type { SeriesChoice } from "../../../src/forecast/output.ts";
import { FORECAST_TITLE, forecastFigure } from "../../../src/present/figures/forecast.ts";
import { PLOT_HEIGHT } from "../../../src/present/figures/look.ts";
import { verdictOn } from "../../../src/present/forecast.ts";
import type { StoredForecast } from "../../../src/storage/project.ts";
import type { OpenForecast } from "../../../src/worker/api.ts";
import { engine } from "../../../src/worker/client.ts";
import { count } from "../../../src/worker/declarations.ts";
import { FigureCard } from "../../charts/FigureCard.tsx";
import { Button, LinkButton } from "../../components/Button.tsx";
import { Heading } from "../../components/Card.tsx";
import { Busy, EmptyState } from "../../components/EmptyState.tsx";
import { SelectField } from "../../components/fields.tsx";
import { Note, Notices, Problem, Warnings } from "../../components/Notices.tsx";
import { forecastIn, held, slotOf, useDerived } from "../../state/engine/cache.ts";
import { useQuery } from "../../state/engine/use-query.ts";
import { forecastOf, isForecastOf } from "../../state/project/document.ts";
import { useEntry, useProject } from "../../state/project/store.ts";
import { downloadForecast } from "../../state/runs/forecasting.ts";
import { useView } from "../../state/view/view.ts";
import layout from "../../styles/layout.module.css";
import { Methods } from "./Methods.tsx";
import { SeriesList } from "./SeriesList.tsx";

const LEVELS = ["0.5", "0.8", "0.9", "0.95"].map((level) => [level, `${100 * Number(level)}%`] as const);
/** In the chart's list. The table below it can find any. */
const MOST_LISTED = 500;

function Shown({ stored, open }: { stored: StoredForecast; open: OpenForecast }) {
  const { id, report, hasTotal } = open;
  const entry = useEntry();
  const method = entry?.experiment.forecast?.method ?? "blend";
  const isCurrent = isForecastOf(stored, entry);
  const [shown, setShown] = useState<SeriesChoice>(hasTotal ? "total" : 0);
  const [interval, setLevel] = useState(0.9);
  const { value: view, error, stale, args } = useQuery(engine.viewSeries, [id, shown, { method, interval }]);
  const listed =
    useQuery(engine.listSeries, report.seriesCount > 1 && [id, method, "", MOST_LISTED]).value?.lines ?? [];
  const names = new Map(listed.map(({ place, name }) => [String(place), name]));
  if (view?.name !== undefined) names.set(String(args![1]), view.name);
  const byName = [...names].sort(([, a], [, b]) => a.localeCompare(b, "en", { numeric: true }));
  const figure = view
    ? forecastFigure(view, report, args![2].method!, args![2].interval!)
    : { title: FORECAST_TITLE, note: error ?? "Drawing…" };
  return (
    <>
      {!isCurrent && (
        <Note>The data or the set-up has changed since this forecast. Press Forecast to renew it.</Note>
      )}
      <Warnings notices={report.notices} />
      <Heading
        title={`${report.forecast.combine === "count" ? "Rows" : report.target}, ${count(report.forecast.horizon, report.period)} ahead`}
        note={verdictOn(report, method)}
        actions={
          <Button look="primary" onClick={() => downloadForecast(stored, { method, interval })}>
            <Download />
            Download forecast
          </Button>
        }
      />
      <FigureCard
        figure={figure}
        stale={stale}
        actions={
          <>
            {report.seriesCount > 1 && (
              <SelectField
                inline
                label="Series"
                value={String(shown)}
                options={[
                  ...(hasTotal
                    ? [["total", `Total of ${count(report.seriesCount, "series", "series")}`] as const]
                    : []),
                  ...byName,
                ]}
                onChange={(choice) => setShown(choice === "total" ? choice : Number(choice))}
              />
            )}
            <SelectField
              inline
              label="Interval"
              value={String(interval)}
              options={LEVELS}
              onChange={(level) => setLevel(Number(level))}
            />
          </>
        }
      >
        {!view && <div style={{ height: PLOT_HEIGHT }} />}
      </FigureCard>
      <Notices notices={report.notices.filter(({ serious }) => !serious)} withRemedies={isCurrent} />
      <Methods report={report} method={method} />
      {report.seriesCount > 1 && <SeriesList open={open} method={method} shown={shown} onShow={setShown} />}
    </>
  );
}

export default function ForecastResults() {
  const stored = useProject(forecastOf);
  const isGoing = useView(({ work }) => work !== undefined);
  const open = useDerived(() => stored && held(forecastIn(stored.packed)));
  const error = useDerived(() => stored && slotOf(forecastIn(stored.packed))?.error);
  if (isGoing) return <Busy>Backtesting each method, and forecasting…</Busy>;
  if (!stored) {
    return (
      <EmptyState
        icon={<ChartLine />}
        title="No forecast yet"
        actions={<LinkButton to="train">Look over the set-up</LinkButton>}
      >
        Choose what to forecast and how far ahead, and press Forecast.
      </EmptyState>
    );
  }
  if (!open) return error === undefined ? <Busy>Loading the forecast…</Busy> : <Problem>{error}</Problem>;
  return (
    <div className={layout.page}>
      <Shown key={open.id} stored={stored} open={open} />
    </div>
  );
}
