import { memo, Suspense, useDeferredValue, useEffect, type ComponentType } from "react";
import styles from "./App.module.css";
import { loadPlot } from "./charts/load-plot.ts";
import { DropOverlay } from "./components/DropOverlay.tsx";
import { Busy } from "./components/EmptyState.tsx";
import { ErrorBoundary } from "./components/ErrorBoundary.tsx";
import { Header } from "./components/Header.tsx";
import { lazyPart } from "./components/lazy-part.tsx";
import { NotRead } from "./components/NotRead.tsx";
import { ExpiryBanner } from "./components/project/ExpiryBanner.tsx";
import { ProjectBanner } from "./components/project/ProjectBanner.tsx";
import { RowsToPredict } from "./components/RowsToPredict.tsx";
import { RunBar } from "./components/run-bar/RunBar.tsx";
import { Toasts } from "./components/Toasts.tsx";
import { StartScreen } from "./screens/start/StartScreen.tsx";
import { useTable } from "./state/engine/open-tables.ts";
import { jobOf, type Job } from "./state/experiment/job.ts";
import { openEntry } from "./state/project/document.ts";
import { useExperiment, useProject } from "./state/project/store.ts";
import type { Screen } from "./state/view/screens.ts";
import { useView } from "./state/view/view.ts";

const loadData = () => import("./screens/data/DataScreen.tsx");
const loadResults = () => import("./screens/results/ResultsScreen.tsx");

const DiscoveryResults = lazyPart(() => import("./screens/discover/DiscoveryResults.tsx"));

/** A job other than predicting has results of its own. */
const SCREEN_VIEWS: Record<Screen | "start" | "unread" | "not read" | Job, ComponentType> = {
  start: StartScreen,
  "not read": NotRead,
  unread: lazyPart(() => import("./screens/data/UnreadScreen.tsx")),
  data: lazyPart(loadData),
  prepare: lazyPart(() => import("./screens/prepare/PrepareScreen.tsx")),
  explore: lazyPart(() => loadPlot().then(() => import("./screens/explore/ExploreScreen.tsx"))),
  sql: lazyPart(() => import("./screens/sql/SqlScreen.tsx")),
  train: lazyPart(() => import("./screens/train/TrainScreen.tsx")),
  results: lazyPart(loadResults),
  forecast: lazyPart(() => import("./screens/forecast/ForecastResults.tsx")),
  clusters: DiscoveryResults,
  outliers: DiscoveryResults,
  predict: lazyPart(() => import("./screens/predict/PredictScreen.tsx")),
  benchmark: lazyPart(() => import("./screens/benchmark/BenchmarkScreen.tsx")),
};

/** Memoised, or the screen that is being left would be drawn once more, within the click. */
const View = memo(function View({ screen }: { screen: keyof typeof SCREEN_VIEWS }) {
  const Shown = SCREEN_VIEWS[screen];
  return (
    <ErrorBoundary>
      <Suspense fallback={<Busy>Loading…</Busy>}>
        <Shown />
      </Suspense>
    </ErrorBoundary>
  );
});

const TABLE_SCREENS: Screen[] = ["data", "prepare", "explore", "train"];

/** A screen may come late, but must go as soon as what it needs does. */
const useLate = (isReady: boolean) => useDeferredValue(isReady) && isReady;

export function App() {
  const screen = useDeferredValue(useView((state) => state.screen));
  const open = useProject((project) => openEntry(project)?.id);
  const hasData = useLate(open !== undefined);
  const hasTable = useTable() !== undefined;
  const isOpen = useLate(useView((state) => !state.isOpening));
  const isBusy = useView((state) => state.busy !== undefined);
  const hasUnread = useView((state) => state.unread !== undefined);
  const needsData = screen !== "predict" && screen !== "benchmark";
  const needsTable = TABLE_SCREENS.includes(screen);
  const atStart = !hasData && needsData;
  const job = jobOf(useExperiment());
  const own = screen === "results" && job !== "predict" ? job : screen;
  const shown = hasUnread ? "unread" : atStart ? "start" : needsTable && !hasTable ? "not read" : own;

  // Each screen arrives during the step before it. If one cannot, it says so when it is opened.
  useEffect(() => {
    if (isBusy) loadData().catch(() => undefined);
  }, [isBusy]);
  useEffect(() => {
    if (hasData) loadResults().catch(() => undefined);
  }, [hasData]);

  return (
    <div className={styles.app}>
      <Header atStart={atStart} />
      <ProjectBanner />
      <ExpiryBanner />
      {isOpen && hasData && needsData && screen !== "sql" && <RunBar />}
      {isOpen && hasData && needsData && <RowsToPredict screen={screen} />}
      <main key={screen} className={styles.main}>
        {isOpen && <View key={needsTable ? open : undefined} screen={shown} />}
      </main>
      <Toasts />
      <DropOverlay />
    </div>
  );
}
