import type { ReactNode } from "react";
import { isBlend } from "../../../src/worker/declarations.ts";
import { Button, onFirstClick } from "../../components/Button.tsx";
import { Offer } from "../../components/Offer.tsx";
import { act } from "../../state/project/store.ts";
import { stop } from "../../state/runs/training.ts";
import { useView } from "../../state/view/view.ts";

const UNDER_WAY = ["waiting", "searching", "refitting"];

/** Shown from a run's first finished model to its end. */
export function StillTraining({ children }: { children: ReactNode }) {
  const left = useView(({ live }) => {
    if (!live?.run) return undefined;
    const models = live.report!.models.filter((model) => UNDER_WAY.includes(model.status) && !isBlend(model));
    return new Intl.ListFormat("en-GB").format(models.map(({ name }) => name));
  });
  if (left === undefined) return null;
  return (
    <Offer
      actions={
        <Button look="quiet" onClick={onFirstClick(stop)}>
          Finish with what is ready
        </Button>
      }
    >
      {left ? `Still training: ${left}.` : "The run is about to end."} {children}
    </Offer>
  );
}

/** Takes its place for one who is reading a model's results as the run ends. */
export function RunEnded({ winner, shown }: { winner: string; shown: string }) {
  const show = (
    <Button look="quiet" onClick={() => act.pickModel(winner)}>
      Show {winner}
    </Button>
  );
  return <Offer actions={winner !== shown && show}>The run has ended. {winner} is the best model.</Offer>;
}
