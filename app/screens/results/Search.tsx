import { Grid3x3 } from "lucide-react";
import { memo, useState } from "react";
import { heatMapFigure, sliceFigure } from "../../../src/present/figures/search.ts";
import { modelColour } from "../../../src/present/model-colour.ts";
import { sweptParameters, type Swept } from "../../../src/present/swept.ts";
import { isBlend } from "../../../src/worker/declarations.ts";
import { FigureCard } from "../../charts/FigureCard.tsx";
import { EmptyState } from "../../components/EmptyState.tsx";
import { SelectField } from "../../components/fields.tsx";
import { Note } from "../../components/Notices.tsx";
import layout from "../../styles/layout.module.css";
import { Candidates } from "./Candidates.tsx";
import { CellTable } from "./CellTable.tsx";
import type { ReportProps } from "./props.ts";

function parameterChoice(label: string, value: Swept, among: Swept[], onChange: (name: string) => void) {
  if (among.length < 2) return null;
  const options = among.map(({ name, label }) => [name, label] as const);
  return <SelectField inline label={label} value={value.name} options={options} onChange={onChange} />;
}

export const Search = memo(function Search({ report, model: given }: ReportProps) {
  const isPartial = given.grid.length === 0 && given.unfinished !== undefined;
  const model = isPartial ? { ...given, grid: given.unfinished! } : given;
  const [acrossName, setAcross] = useState<string>();
  const [downName, setDown] = useState<string>();
  if (isBlend(model) && model.status !== "done") return null;
  if (model.grid.length === 0) {
    return (
      <EmptyState icon={<Grid3x3 />} title="No cells to show">
        {model.status === "done"
          ? "This model was fitted once, without validation."
          : "No cell has finished on every fold."}
      </EmptyState>
    );
  }

  const swept = sweptParameters(model);
  const varied = swept.filter(({ values }) => values.length > 1);
  const across = varied.find(({ name }) => name === acrossName) ?? varied.at(0);
  const others = varied.filter((parameter) => parameter !== across);
  const down = others.find(({ name }) => name === downName) ?? others.at(0);
  const colour = modelColour(report.models, given);
  const slice = across && sliceFigure(model, report.metric, colour, across);
  return (
    <div className={layout.stack}>
      {isPartial && <Note>The run was stopped, so these cells are scored on only some of the folds.</Note>}
      {across && (
        <div className={layout.columns}>
          {slice && (
            <FigureCard asked figure={slice} actions={parameterChoice("Across", across, varied, setAcross)} />
          )}
          {down && (
            <FigureCard
              figure={heatMapFigure(model, report.metric, colour, across, down)}
              actions={parameterChoice("Down", down, others, setDown)}
            />
          )}
        </div>
      )}
      <CellTable report={report} model={model} swept={swept} />
      <Candidates report={report} model={model} />
    </div>
  );
});
