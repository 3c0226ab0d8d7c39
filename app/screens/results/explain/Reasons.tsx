import { useState } from "react";
import { formatPercent } from "../../../../src/present/format.ts";
import { formatPrediction, outcomeOf, SCALES, type Subject } from "../../../../src/present/predictions.ts";
import type { WhatIfAnswer } from "../../../../src/worker/calls/explain.ts";
import { ChartCard } from "../../../charts/ChartCard.tsx";
import styles from "./explain.module.css";
import { Waterfall } from "./Waterfall.tsx";

/** No model has an empty name. */
const WHOLE = "";

export function Reasons({ answer, subject }: { answer: WhatIfAnswer; subject: Subject }) {
  const { whole, output, columns, prediction, trended } = answer;
  const [picked, setPicked] = useState<string>();
  const parts = answer.members.toSorted((a, b) => b.weight - a.weight);
  const fromBlank = parts.some((member) => member.fromBlank);
  if (whole) parts.unshift({ ...whole, name: WHOLE, weight: 1, prediction: prediction[output], fromBlank });
  const part = parts.find(({ name }) => name === picked) ?? parts[0];
  const { label, help } = SCALES[part.scale];
  const isBlend = parts.length > 1;
  const isLinked = part.scale !== "target" && part.scale !== "probability";
  const isMember = isBlend && part.name !== WHOLE;
  const mover = isMember ? `The blend is a weighted mean. In its member ${part.name}, each` : "Each";
  const hasTrend = part.name === WHOLE ? trended.length > 0 : trended.includes(part.name);
  const aboutTrend = hasTrend
    ? " It starts from the trend at the end of training, and the time's step includes the way along it."
    : "";
  return (
    <ChartCard
      title="Why this prediction"
      note={`${mover} column moves the prediction up or down. ${help}${aboutTrend}${part.isApproximate ? " The shares are approximate." : ""}`}
    >
      {isBlend && (
        <div role="group" aria-label="Member of the blend" className={styles.members}>
          {parts.map(({ name, weight, prediction: own }) => (
            <button
              key={name}
              type="button"
              aria-pressed={name === part.name}
              onClick={() => setPicked(name)}
            >
              {name === WHOLE ? "Whole blend" : name}
              <small>
                {name === WHOLE ? "Predicts" : `Weight ${formatPercent(weight)}, predicts`}{" "}
                {formatPrediction(subject, own)}
              </small>
            </button>
          ))}
        </div>
      )}
      <Waterfall
        contributions={part}
        columns={columns}
        axisLabel={label(outcomeOf(subject, output))}
        startLabel={part.fromBlank || hasTrend ? "Base value" : "Training average"}
        endLabel={isLinked ? `This row: ${formatPrediction(subject, part.prediction)}` : "This row"}
      />
    </ChartCard>
  );
}
