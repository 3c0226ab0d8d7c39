import { useState } from "react";
import type { WordList } from "../../../../src/explain/words.ts";
import { wordsFigure } from "../../../../src/present/figures/explanations.ts";
import type { Subject } from "../../../../src/present/predictions.ts";
import { FigureCard } from "../../../charts/FigureCard.tsx";
import { ClassChoice } from "../ClassChoice.tsx";

/** `lists` are one column's: one for each output. */
export function Words({ subject, lists, colour }: { subject: Subject; lists: WordList[]; colour: string }) {
  const [output, setOutput] = useState(0);
  return (
    <FigureCard
      figure={wordsFigure(subject, lists[output], colour)}
      actions={<ClassChoice label="Class" subject={subject} output={output} onChange={setOutput} />}
    />
  );
}
