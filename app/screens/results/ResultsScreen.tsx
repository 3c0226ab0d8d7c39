import { ChartLine } from "lucide-react";
import { Tabs } from "radix-ui";
import { memo, useDeferredValue, useState } from "react";
import { Button, LinkButton } from "../../components/Button.tsx";
import { Busy, EmptyState } from "../../components/EmptyState.tsx";
import { Warnings } from "../../components/Notices.tsx";
import { Offer } from "../../components/Offer.tsx";
import { TabList } from "../../components/TabList.tsx";
import { modelsOf, slotOf, useCache } from "../../state/engine/cache.ts";
import { loadAgain } from "../../state/engine/jobs.ts";
import { useProject } from "../../state/project/store.ts";
import type { LiveRun } from "../../state/runs/live-run.ts";
import { shownModel, useInterrupted, useRuns, useShownRun, type Run } from "../../state/runs/run.ts";
import { restoreRun } from "../../state/runs/training.ts";
import { useView } from "../../state/view/view.ts";
import layout from "../../styles/layout.module.css";
import { Answer } from "./Answer.tsx";
import { History } from "./history/History.tsx";
import { Interrupted } from "./Interrupted.tsx";
import { Leaderboard } from "./Leaderboard.tsx";
import { LiveLosses } from "./LiveLosses.tsx";
import { ModelDetails } from "./ModelDetails.tsx";
import styles from "./results.module.css";
import { MildDoubts, OtherNotices, RunWarnings } from "./RunNotices.tsx";
import { Search } from "./Search.tsx";
import { RunEnded, StillTraining } from "./StillTraining.tsx";

function NotLoaded({ run }: { run: Run }) {
  const error = useCache(() => slotOf(modelsOf(run))?.error);
  if (error === undefined) return null;
  return (
    <Offer actions={<Button onClick={() => loadAgain(modelsOf(run))}>Load the models</Button>}>
      The models of this run are not loaded. {error}
    </Offer>
  );
}

interface Shown {
  live?: LiveRun;
  run?: Run;
  picked?: string;
}

/** A run that is going and one that has ended share their elements, so its end leaves the reader's place alone. */
function RunResults({ live, run: ended, picked }: Shown) {
  const [run, report] = live ? [live.run, live.report] : [ended, ended?.report];
  const [readEarly, setReadEarly] = useState<string>();
  const reading = run && picked !== undefined ? `${run.id} ${picked}` : undefined;
  if (reading !== readEarly && (live ?? readEarly)) setReadEarly(live && reading);
  if (!report) return <Busy>Splitting and encoding the rows…</Busy>;
  const model = live && picked === undefined ? undefined : shownModel(report, picked);
  const own = run?.report.models.find(({ name }) => name === model?.name);
  const detailed = !live || own?.status === "done" ? own : undefined;
  return (
    <>
      {live ? <Warnings most={2} notices={report.notices} /> : <RunWarnings run={run!} />}
      {!live && <NotLoaded run={run!} />}
      <div className={styles.lead}>
        <Answer report={report} shown={model} run={run} />
        <Leaderboard report={report} shown={model} isOver={!live}>
          {!live && <MildDoubts run={run!} />}
        </Leaderboard>
      </div>
      {live && (
        <StillTraining>
          {detailed
            ? "The best model and the reports come at the end."
            : "Pick a finished model to see its results now."}
        </StillTraining>
      )}
      {!live && readEarly && <RunEnded winner={report.winner!} shown={picked!} />}
      {detailed && <ModelDetails key={run!.id} run={run!} model={detailed} />}
      {live ? <LiveLosses report={report} losses={live.losses} /> : <OtherNotices run={run!} />}
      {model && !detailed && <Search key={model.name} report={report} model={model} />}
    </>
  );
}

/** The history comes into sight with the second run, and opens when that has ended. */
function WithHistory(shown: Shown) {
  const { live, run } = shown;
  const runs = useRuns();
  const [tab, setTab] = useState("run");
  if (live && tab !== "run") setTab("run");
  if (runs.every(({ key }) => key === (live ?? run)!.key)) return <RunResults {...shown} />;
  const tabs = live
    ? { run: "In progress" }
    : { run: `Run ${run!.number}`, history: `History (${runs.length})` };
  async function restore(earlier: Run) {
    if (await restoreRun(earlier)) setTab("run");
  }
  return (
    <Tabs.Root className={layout.stack} value={tab} onValueChange={setTab}>
      <TabList label="This run or all runs" tabs={tabs} className={styles.runTabs} />
      <Tabs.Content value="run">
        <div className={layout.stack}>
          <RunResults {...shown} />
        </div>
      </Tabs.Content>
      <Tabs.Content value="history">
        <History onRestore={restore} />
      </Tabs.Content>
    </Tabs.Root>
  );
}

const Results = memo(function Results(shown: Shown) {
  if (shown.live ?? shown.run) return <WithHistory {...shown} />;
  return (
    <EmptyState
      icon={<ChartLine />}
      title="No results yet"
      actions={<LinkButton to="train">Look over the set-up</LinkButton>}
    >
      Choose a target and press Train. The leaderboard fills in here as each model finishes.
    </EmptyState>
  );
});

export default function ResultsScreen() {
  // Deferred, so that React draws in short slices and the page keeps answering.
  const live = useDeferredValue(useView((state) => state.live));
  const run = useDeferredValue(useShownRun());
  const picked = useDeferredValue(useProject((project) => project.picked));
  const interrupted = useInterrupted();
  return (
    <div className={layout.page}>
      {interrupted.map((one) => (
        <Interrupted key={one.key} run={one} />
      ))}
      {(live || run || interrupted.length === 0) && <Results live={live} run={run} picked={picked} />}
    </div>
  );
}
