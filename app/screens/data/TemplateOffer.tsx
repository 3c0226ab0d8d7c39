import { Button } from "../../components/Button.tsx";
import { Offer } from "../../components/Offer.tsx";
import { templatesFor } from "../../samples/templates.ts";
import { awaitsData } from "../../state/data-file.ts";
import { editExperiment, useWorkspace } from "../../state/workspace.ts";

/** Only until the user starts an experiment of their own, which a template would overwrite. */
export function TemplateOffer() {
  const workspace = useWorkspace();
  const { format, version, data, read, ...work } = workspace.experiment;
  const templates = templatesFor(workspace.data?.table.columns.map(({ name }) => name) ?? []);
  if (!templates || Object.keys(work).length > 0 || awaitsData(workspace)) return null;
  return (
    <Offer
      actions={templates.experiments.map((experiment) => (
        <Button key={experiment.name} onClick={() => editExperiment(experiment)}>
          Use “{experiment.name}”
        </Button>
      ))}
    >
      This file has the columns of {templates.subject}. A template sets up its cleaning and what to predict.
    </Offer>
  );
}
