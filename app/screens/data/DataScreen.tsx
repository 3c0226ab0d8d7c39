import { count } from "../../../src/worker/schemas.ts";
import { Heading } from "../../components/Card.tsx";
import { Notices, Problem } from "../../components/Notices.tsx";
import { DataTable } from "../../components/table/DataTable.tsx";
import { linkTo } from "../../state/navigation.ts";
import { usePreview } from "../../state/preview.ts";
import { useWorkspace } from "../../state/workspace.ts";
import layout from "../../styles/layout.module.css";
import { WaitingExperiment } from "../start/WaitingExperiment.tsx";
import { TemplateOffer } from "./TemplateOffer.tsx";

export default function DataScreen() {
  const { data, experiment } = useWorkspace();
  const { prepared, problem } = usePreview();
  if (!data) return null;

  const table = prepared ?? data.table;
  const missing = table.columns.reduce((sum, column) => sum + column.missing, 0);
  const sizes = [
    count(table.rowCount, "row"),
    count(table.columns.length, "column"),
    count(missing, "missing cell"),
  ];
  if (prepared)
    sizes.push(`after ${count(prepared.steps.length, "step")} on ${count(data.table.rowCount, "row")}`);
  return (
    <div className={layout.fullPage}>
      <Heading title={data.name} note={sizes.join(" · ")} />
      <WaitingExperiment />
      <TemplateOffer />
      {problem !== undefined && (
        <Problem>
          {problem}{" "}
          {prepared?.failure ? (
            <a href={linkTo("prepare")}>Change the step</a>
          ) : (
            <a href={linkTo("train")}>Change the set-up</a>
          )}
        </Problem>
      )}
      <Notices notices={[...data.table.notices, ...(prepared?.notices ?? [])]} />
      <DataTable label="Rows" table={table} marked={(name) => name === experiment.target} />
    </div>
  );
}
