import { useState } from "react";
import { importanceFigure } from "../../../../src/present/figures/explanations.ts";
import { engine } from "../../../../src/worker/client.ts";
import { FigureCard } from "../../../charts/FigureCard.tsx";
import { Busy } from "../../../components/EmptyState.tsx";
import { Problem } from "../../../components/Notices.tsx";
import { ProgressBar } from "../../../components/ProgressBar.tsx";
import { useQuery } from "../../../state/engine/use-query.ts";
import type { ModelProps } from "../props.ts";
import { Dependence } from "./Dependence.tsx";
import styles from "./explain.module.css";
import { Words } from "./Words.tsx";

export function Drivers({ run, model, colour }: ModelProps) {
  const [progress, setProgress] = useState(0);
  const [picked, setPicked] = useState<string>();
  const { value, error } = useQuery(engine.importance, [run.id, model, setProgress]);
  if (error) return <Problem>{error}</Problem>;
  if (!value) {
    return (
      <div className={styles.waiting}>
        <Busy>Shuffling each column in turn…</Busy>
        <ProgressBar label="Measuring the columns" fraction={progress} />
      </div>
    );
  }
  const { words = [] } = run.report.models.find(({ name }) => name === model)!;
  const listsOf = (name: string) => words.filter(({ column }) => column === name);
  const ranked = value.columns.map(({ column }) => column);
  const texts = ranked.filter((name) => listsOf(name).length > 0);
  const columns = ranked.filter((name) => !texts.includes(name));
  const column = picked ?? columns.at(0);
  return (
    <div className={styles.pair}>
      <FigureCard figure={importanceFigure(value, colour, texts)} picked={column} onPick={setPicked} />
      {texts.map((name) => (
        <Words key={name} subject={run.report} lists={listsOf(name)} colour={colour} />
      ))}
      {column !== undefined && (
        <Dependence {...{ run, model, colour, columns, column }} onChoose={setPicked} />
      )}
    </div>
  );
}
