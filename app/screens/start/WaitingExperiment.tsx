import { Button } from "../../components/Button.tsx";
import { Offer } from "../../components/Offer.tsx";
import { awaitsData, discardWaiting } from "../../state/data-file.ts";
import { useWorkspace } from "../../state/workspace.ts";

/** Shown while an experiment from a file has no data that suits it. */
export function WaitingExperiment() {
  const workspace = useWorkspace();
  if (!awaitsData(workspace)) return null;
  const { name, data: wanted } = workspace.experiment;
  return (
    <Offer actions={<Button onClick={discardWaiting}>Discard the experiment</Button>}>
      The experiment {name && <strong>{name}</strong>}{" "}
      {workspace.data ? "does not suit this file" : "is waiting for its data"}. Open{" "}
      {wanted ? <strong>{wanted}</strong> : "the file it was made for"}, or one with the same columns.
    </Offer>
  );
}
