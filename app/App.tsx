import { lazy, Suspense, useDeferredValue, useEffect, type ComponentType } from "react";
import styles from "./App.module.css";
import { ActivityToast } from "./components/ActivityToast.tsx";
import { DropOverlay } from "./components/DropOverlay.tsx";
import { Busy } from "./components/EmptyState.tsx";
import { ErrorBoundary } from "./components/ErrorBoundary.tsx";
import { Header } from "./components/Header.tsx";
import { RunBar } from "./components/RunBar.tsx";
import { StartScreen } from "./screens/start/StartScreen.tsx";
import { useScreen, type Screen } from "./state/navigation.ts";
import { useWorkspace } from "./state/workspace.ts";

/** Recharts comes in parts, each run in a task of its own: all at once it holds the page for 100 ms. */
async function loadResults() {
  await import("./charts/DensePoints.tsx");
  await import("./charts/Plot.tsx");
  return import("./screens/results/ResultsScreen.tsx");
}

const SCREEN_VIEWS: Record<Screen, ComponentType> = {
  data: lazy(() => import("./screens/data/DataScreen.tsx")),
  prepare: lazy(() => import("./screens/prepare/PrepareScreen.tsx")),
  explore: lazy(() => loadResults().then(() => import("./screens/explore/ExploreScreen.tsx"))),
  sql: lazy(() => import("./screens/sql/SqlScreen.tsx")),
  train: lazy(() => import("./screens/train/TrainScreen.tsx")),
  results: lazy(loadResults),
  predict: lazy(() => import("./screens/predict/PredictScreen.tsx")),
  benchmark: lazy(() => import("./screens/benchmark/BenchmarkScreen.tsx")),
};

export function App() {
  const screen = useDeferredValue(useScreen());
  const hasData = useWorkspace((state) => state.data !== undefined);
  const needsData = screen !== "predict" && screen !== "benchmark";
  const atStart = !hasData && needsData;
  const View = atStart ? StartScreen : SCREEN_VIEWS[screen];

  // The charts arrive while the user picks a target. If they cannot, the screen says so when it is opened.
  useEffect(() => {
    if (hasData) loadResults().catch(() => undefined);
  }, [hasData]);

  return (
    <div className={styles.app}>
      <Header atStart={atStart} />
      {hasData && needsData && screen !== "sql" && <RunBar />}
      <main key={screen} className={styles.main}>
        <ErrorBoundary>
          <Suspense fallback={<Busy>Loading…</Busy>}>
            <View />
          </Suspense>
        </ErrorBoundary>
      </main>
      <ActivityToast />
      <DropOverlay />
    </div>
  );
}
