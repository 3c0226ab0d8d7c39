import { Package } from "lucide-react";
import { hasTarget } from "../../../src/worker/declarations.ts";
import { FileButton } from "../../components/Button.tsx";
import { EmptyState } from "../../components/EmptyState.tsx";
import { Disclosure } from "../../components/fields.tsx";
import { useDerived } from "../../state/engine/cache.ts";
import { loadedModel, loadModel, runModelInUse } from "../../state/runs/prediction.ts";
import { useShownRun } from "../../state/runs/run.ts";
import { useEntry } from "../../state/project/store.ts";
import layout from "../../styles/layout.module.css";
import { WhatIfPanel } from "../results/explain/WhatIfPanel.tsx";
import { StillTraining } from "../results/StillTraining.tsx";
import { ModelCard } from "./ModelCard.tsx";
import { Predictions } from "./Predictions.tsx";

export default function PredictScreen() {
  const [run, name, loaded] = [useShownRun(), useDerived(runModelInUse), useDerived(loadedModel)];
  const fromRun = run && name !== undefined ? { run, name } : undefined;
  const isForecast = useEntry()?.experiment.forecast !== undefined;

  if (!fromRun && !loaded) {
    return (
      <EmptyState
        icon={<Package />}
        title={isForecast ? "A forecast needs no rows to predict" : "No model yet"}
        actions={
          <FileButton label="Saved model" onFile={(file) => loadModel(file)}>
            Load a saved model
          </FileButton>
        }
      >
        {isForecast
          ? "Tabfit makes the periods ahead itself. Press Forecast, and download them from Results."
          : run?.released
            ? `The models of run ${run.number} are not loaded yet. You can also drop a model that you saved.`
            : "Train a model, or drop one that you saved before. You can then score new files with it here."}
      </EmptyState>
    );
  }
  return (
    <div className={layout.fullPage}>
      <StillTraining>The finished models can be saved and used now.</StillTraining>
      <ModelCard fromRun={fromRun} />
      {!fromRun && loaded && hasTarget(loaded) && (
        <Disclosure summary="What if: type in one row">
          <WhatIfPanel
            key={loaded.id}
            model={loaded.id}
            subject={loaded}
            note="A blank counts as a missing value."
          />
        </Disclosure>
      )}
      <Predictions fromRun={fromRun} />
    </div>
  );
}
