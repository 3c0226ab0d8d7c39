import { ChartLine } from "lucide-react";
import { memo, useDeferredValue } from "react";
import { LinkButton } from "../../components/Button.tsx";
import { Busy, EmptyState } from "../../components/EmptyState.tsx";
import { Note, Notices } from "../../components/Notices.tsx";
import type { LiveRun } from "../../state/live-run.ts";
import { shownModel, useRun, type Run } from "../../state/run.ts";
import { useWorkspace } from "../../state/workspace.ts";
import layout from "../../styles/layout.module.css";
import { Leaderboard } from "./Leaderboard.tsx";
import { LiveLosses } from "./LiveLosses.tsx";
import { ModelDetails } from "./ModelDetails.tsx";
import { Search } from "./Search.tsx";

function Running({ live: { report, losses }, picked }: { live: LiveRun; picked?: string }) {
  if (!report) return <Busy>Splitting and encoding the rows…</Busy>;
  const model = picked === undefined ? undefined : shownModel(report, picked);
  return (
    <>
      <Leaderboard report={report} shown={model} running />
      <LiveLosses report={report} losses={losses} />
      {model && <Search key={model.name} report={report} model={model} />}
    </>
  );
}

function Finished({ run, picked }: { run: Run; picked?: string }) {
  const { data, experiment } = useWorkspace();
  // The data screen has the reader's notices.
  const notices = run.report.notices.filter(
    ({ message }) => !data?.table.notices.some((read) => read.message === message),
  );
  const model = shownModel(run.report, picked);
  return (
    <>
      {experiment !== run.experiment && (
        <Note>
          These results are for {run.report.target} in {run.experiment.data}, from before your last changes.
          They stay until you train again.
        </Note>
      )}
      <Leaderboard report={run.report} shown={model} />
      <ModelDetails key={run.id} run={run} model={model} />
      <Notices notices={notices} />
    </>
  );
}

const Results = memo(function Results({ live, run, picked }: { live?: LiveRun; run?: Run; picked?: string }) {
  if (live) return <Running live={live} picked={picked} />;
  if (run) return <Finished run={run} picked={picked} />;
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
  const { live, run, picked } = useDeferredValue(useRun());
  return (
    <div className={layout.page}>
      <Results live={live} run={run} picked={picked} />
    </div>
  );
}
