/** A scored file's charts, with those of the rows behind the claim where the run has them. */
import { useState } from "react";
import type { ClassCurves, Evaluation, ThresholdCounts } from "../../../src/explain/evaluation.ts";
import { rankCharts } from "../../../src/present/class-charts.ts";
import type { Subject } from "../../../src/present/predictions.ts";
import { ratesOf } from "../../../src/present/rates.ts";
import { confusionAt } from "../../../src/present/thresholds.ts";
import { ChartCard } from "../../charts/ChartCard.tsx";
import { Heading } from "../../components/Card.tsx";
import { plainOptions, SelectField } from "../../components/fields.tsx";
import layout from "../../styles/layout.module.css";
import { CurveFigures } from "../results/ClassCurveFigures.tsx";
import { ConfusionMatrix } from "../results/ConfusionMatrix.tsx";
import { Calibration } from "../results/decide/Calibration.tsx";
import { RankFigure } from "../results/decide/RankFigure.tsx";
import { MOST_CLASSES } from "../results/MulticlassCharts.tsx";
import { RegressionCharts } from "../results/RegressionCharts.tsx";
import results from "../results/results.module.css";

/** A grey for both themes: a canvas knows no CSS variable. */
const CLAIMED = "#838b9b";

interface FileChartsProps {
  subject: Subject;
  colour: string;
  evaluation: Evaluation;
  /** Of two classes, at the model's threshold. */
  counts?: ThresholdCounts;
  claimed?: Evaluation;
}

function Curves({ subject, colour, own, counts, claimed }: FileChartsProps & { own: ClassCurves }) {
  const promised = claimed && claimed.task !== "regression" ? [claimed.curves].flat() : [];
  const all = [
    { name: "This file", colour, leading: true, curves: own },
    ...promised
      .filter((curves) => curves.class === own.class)
      .map((curves) => ({
        name: `Claimed, on ${claimed!.source} rows`,
        colour: CLAIMED,
        leading: false,
        curves,
      })),
  ];
  return <CurveFigures target={subject.target} own={own} all={all} rates={counts && ratesOf(counts)} />;
}

interface ConfusionProps {
  classes: readonly string[];
  counts: number[][];
  colour: string;
  note: string;
}

function Confusion({ classes, counts, colour, note }: ConfusionProps) {
  const cut = classes.length > MOST_CLASSES ? ` The first ${MOST_CLASSES} classes are shown.` : "";
  return (
    <ChartCard title="Confusion matrix" note={note + cut}>
      <ConfusionMatrix
        classes={classes.slice(0, MOST_CLASSES)}
        counts={counts}
        colour={colour}
        showRows={undefined}
      />
    </ChartCard>
  );
}

export function FileCharts(props: FileChartsProps) {
  const { subject, colour, evaluation, counts, claimed } = props;
  const { target, classes } = subject;
  const [chosen, setChosen] = useState<string>();
  if (evaluation.task === "regression") {
    return (
      <>
        <RegressionCharts target={target} evaluation={evaluation} colour={colour} showRows={undefined} />
        {claimed?.task === "regression" && (
          <>
            <Heading title={`As claimed, on the ${claimed.source} rows`} />
            <RegressionCharts target={target} evaluation={claimed} colour={CLAIMED} showRows={undefined} />
          </>
        )}
      </>
    );
  }
  if (evaluation.task === "binary") {
    return (
      counts && (
        <div className={results.thirds}>
          <Curves {...props} own={evaluation.curves} />
          <Confusion
            colour={colour}
            classes={classes}
            counts={confusionAt(counts)}
            note={`Predicts ${target} = ${classes[1]} above ${counts.threshold}.`}
          />
          {rankCharts(evaluation, counts, target).map((chart) => (
            <RankFigure key={chart.title} chart={chart} colour={colour} />
          ))}
          <Calibration curves={evaluation.curves} colour={colour} />
        </div>
      )
    );
  }
  const { curves, confusion } = evaluation;
  const own =
    curves.find((each) => (chosen === undefined ? each.roc.length > 0 : each.class === chosen)) ?? curves[0];
  return (
    <>
      <Confusion
        colour={colour}
        classes={classes}
        counts={confusion}
        note="The diagonal counts the rows that got the right class."
      />
      <div className={layout.row}>
        <SelectField
          inline
          label="Class against the rest"
          value={own.class}
          options={plainOptions(classes)}
          onChange={setChosen}
        />
      </div>
      <div className={results.thirds}>
        <Curves {...props} own={own} />
        <Calibration curves={own} colour={colour} />
      </div>
    </>
  );
}
