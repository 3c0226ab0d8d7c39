import type { ReactNode } from "react";
import { count } from "../../src/worker/declarations.ts";
import { jobOf, JOBS } from "../state/experiment/job.ts";
import { useFileToScore } from "../state/files/test-files.ts";
import { roleOf } from "../state/project/document.ts";
import { act, useEntry, useExperiment } from "../state/project/store.ts";
import { showBlanks, useBlankCount } from "../state/runs/prediction.ts";
import { hasModels, useIsRunning, useShownRun } from "../state/runs/run.ts";
import { goTo } from "../state/view/navigation.ts";
import type { Screen } from "../state/view/screens.ts";
import { useView } from "../state/view/view.ts";
import { Button, LinkButton } from "./Button.tsx";
import { JoinOffers } from "./JoinOffers.tsx";
import { Offer } from "./Offer.tsx";
import styles from "./RowsToPredict.module.css";

function Line(offer: { children: ReactNode; actions: ReactNode }) {
  return (
    <div className={styles.line}>
      <Offer {...offer} />
    </div>
  );
}

function SecondFilePlan() {
  const entry = useEntry();
  if (!entry?.second) return null;
  const { id, second, experiment } = entry;
  const role = roleOf(second, experiment);
  return (
    <Line
      actions={
        <Button look="quiet" onClick={() => act.setSecondFile(id, undefined)}>
          Leave it out
        </Button>
      }
    >
      <strong>{second.file.name}</strong>{" "}
      {experiment.forecast
        ? "gives what is known of the periods ahead."
        : role === "test"
          ? "has the answers, so the models will be tested on it."
          : "lacks the answers, so the best model will predict its rows."}
    </Line>
  );
}

function AfterRun() {
  const [shown, isRunning] = [useShownRun(), useIsRunning()];
  const run = isRunning ? undefined : shown;
  const blanksOf = useView((state) => state.blanksOf);
  const hasScored = useView((state) => state.scored !== undefined);
  const waiting = useFileToScore(run)?.file;
  const blanks = useBlankCount(run);
  if (!run || !hasModels(run)) return null;
  if (waiting && !hasScored) {
    return (
      <Line actions={<LinkButton to="predict">Predict its rows</LinkButton>}>
        <strong>{waiting.name}</strong> is ready to be scored.
      </Line>
    );
  }
  if (blanks === 0 || blanksOf === run.key) return null;
  const predict = () => {
    showBlanks(run);
    goTo("predict");
  };
  return (
    <Line actions={<Button onClick={predict}>Predict the blank rows</Button>}>
      <strong>{run.report.target}</strong> is blank in {count(blanks, "row")} of {run.dataFile.name}.
    </Line>
  );
}

/** What will become of a second file or table, and after a run the way to the rows that wait for it. */
export function RowsToPredict({ screen }: { screen: Screen }) {
  const job = jobOf(useExperiment());
  if (!JOBS[job].needsTarget) return null;
  if (screen === "results" && job === "predict") return <AfterRun />;
  return (
    <>
      {screen === "data" && <SecondFilePlan />}
      <JoinOffers className={styles.line} />
    </>
  );
}
