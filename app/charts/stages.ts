import { useEffect, useState } from "react";

/** A `Plot` is built up in this order. */
export const Stage = { frame: 1, axes: 2, series: 3, tooltip: 4 };

let turns = Promise.resolve();

/** Resolves when no chart has a stage left to draw. */
export async function plotsDrawn(): Promise<void> {
  for (let awaited; awaited !== turns;) {
    await (awaited = turns);
    // A stage asks for the next only after it has been painted.
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 30)));
  }
}

/** Each stage of each chart is drawn in a task of its own: a whole chart can hold the page for 100 ms. */
export function useStage(): number {
  const [stage, setStage] = useState(0);
  useEffect(() => {
    if (stage === Stage.tooltip) return;
    turns = turns.then(() => new Promise((resolve) => setTimeout(resolve))).then(() => setStage(stage + 1));
  }, [stage]);
  return stage;
}
