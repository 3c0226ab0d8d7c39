import { Package } from "lucide-react";
import { FileButton } from "../../components/Button.tsx";
import { EmptyState } from "../../components/EmptyState.tsx";
import { loadModel, runModelInUse, usePrediction } from "../../state/prediction.ts";
import { useRun } from "../../state/run.ts";
import layout from "../../styles/layout.module.css";
import { ModelCard } from "./ModelCard.tsx";
import { Predictions } from "./Predictions.tsx";
import { TryARow } from "./TryARow.tsx";

export default function PredictScreen() {
  const run = useRun((state) => state.run);
  const picked = useRun((state) => state.picked);
  const { loaded, preferLoaded } = usePrediction();
  const name = runModelInUse(run, picked, preferLoaded);
  const fromRun = run && name !== undefined ? { run, name } : undefined;

  if (!fromRun && !loaded) {
    return (
      <EmptyState
        icon={<Package />}
        title="No model yet"
        actions={
          <FileButton label="Saved model" onFile={(file) => loadModel(file)}>
            Load a saved model
          </FileButton>
        }
      >
        {run?.released
          ? `The models of run ${run.number} are not in memory. Load them on the Results screen, or drop a model that you saved.`
          : "Train a model, or drop one that you saved before. You can then score new files with it here."}
      </EmptyState>
    );
  }
  return (
    <div className={layout.fullPage}>
      <ModelCard fromRun={fromRun} />
      {!fromRun && loaded && <TryARow model={loaded.model} />}
      <Predictions fromRun={fromRun} />
    </div>
  );
}
