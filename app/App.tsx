import { memo, Suspense, useDeferredValue, useEffect, type ComponentType } from "react";
import styles from "./App.module.css";
import { loadPlot } from "./charts/load-plot.ts";
import { ActivityToast } from "./components/ActivityToast.tsx";
import { DropOverlay } from "./components/DropOverlay.tsx";
import { Busy } from "./components/EmptyState.tsx";
import { ErrorBoundary } from "./components/ErrorBoundary.tsx";
import { Header } from "./components/Header.tsx";
import { lazyPart } from "./components/lazy-part.tsx";
import { ProjectBanner } from "./components/project/ProjectBanner.tsx";
import { RowsToPredict } from "./components/RowsToPredict.tsx";
import { RunBar } from "./components/RunBar.tsx";
import { StartScreen } from "./screens/start/StartScreen.tsx";
import { useActivity } from "./state/activity.ts";
import { useScreen, type Screen } from "./state/navigation.ts";
import { useUnread } from "./state/unread-file.ts";
import { useProject } from "./state/project-saving.ts";
import { useReopening } from "./state/project.ts";
import { useWorkspace } from "./state/workspace.ts";

const loadData = () => import("./screens/data/DataScreen.tsx");
const loadResults = () => import("./screens/results/ResultsScreen.tsx");

const SCREEN_VIEWS: Record<Screen | "unread", ComponentType> = {
  unread: lazyPart(() => import("./screens/data/UnreadScreen.tsx")),
  data: lazyPart(loadData),
  prepare: lazyPart(() => import("./screens/prepare/PrepareScreen.tsx")),
  explore: lazyPart(() => loadPlot().then(() => import("./screens/explore/ExploreScreen.tsx"))),
  sql: lazyPart(() => import("./screens/sql/SqlScreen.tsx")),
  train: lazyPart(() => import("./screens/train/TrainScreen.tsx")),
  results: lazyPart(loadResults),
  predict: lazyPart(() => import("./screens/predict/PredictScreen.tsx")),
  benchmark: lazyPart(() => import("./screens/benchmark/BenchmarkScreen.tsx")),
};

/** Memoised, or the screen that is being left would be drawn once more, within the click. */
const View = memo(function View({ screen }: { screen?: keyof typeof SCREEN_VIEWS }) {
  const Shown = screen ? SCREEN_VIEWS[screen] : StartScreen;
  return (
    <ErrorBoundary>
      <Suspense fallback={<Busy>Loading…</Busy>}>
        <Shown />
      </Suspense>
    </ErrorBoundary>
  );
});

export function App() {
  const screen = useDeferredValue(useScreen());
  const hasDataNow = useWorkspace((state) => state.data !== undefined);
  // A screen may come late, but must go as soon as its data does.
  const hasData = useDeferredValue(hasDataNow) && hasDataNow;
  const isBusy = useActivity((state) => state.busy !== undefined);
  const hasUnread = useUnread((state) => state.unread !== undefined);
  const isSwitching = useProject((state) => state.switching === true);
  const isReopeningNow = useReopening() || isSwitching;
  const isReopening = useDeferredValue(isReopeningNow) || isReopeningNow;
  const needsData = screen !== "predict" && screen !== "benchmark";
  const atStart = !hasData && needsData;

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
      {!isReopening && hasData && needsData && screen !== "sql" && <RunBar />}
      {!isReopening && hasData && needsData && <RowsToPredict screen={screen} />}
      <main key={screen} className={styles.main}>
        {!isReopening && <View screen={hasUnread ? "unread" : atStart ? undefined : screen} />}
      </main>
      <ActivityToast />
      <DropOverlay />
    </div>
  );
}
