import { useEffect, useState } from "react";
import { scoreFile, scoringKey, usePrediction } from "../../state/prediction.ts";
import { useRun } from "../../state/run.ts";
import { useSecondFile, useWaitingFile } from "../../state/second-file.ts";
import type { RunModel } from "./ModelCard.tsx";

/** Lets the threshold's slider come to rest. */
const SETTLE_MS = 250;

/**
 * The file on show, and its scores if they are those of the model, threshold and interval in use.
 * Otherwise it is scored again. A file that came with the training file is scored unasked.
 */
export function useScoredFile(fromRun?: RunModel) {
  // The key follows both stores.
  const { scored } = usePrediction();
  const key = useRun(() => scoringKey());
  const { second } = useSecondFile();
  const waiting = useWaitingFile(fromRun?.run);
  const [file, chosen] = waiting ? [waiting] : [scored?.file, scored?.chosen];
  const current = scored && scored.file === file && scored.key === key ? scored : undefined;

  const [ended, setEnded] = useState<{ file: File; key: string }>();
  const hasFailed = !current && ended?.file === file && ended?.key === key;
  const isWanted = !current && !hasFailed;
  useEffect(() => {
    if (!file || !isWanted) return undefined;
    let isCurrent = true;
    const timer = setTimeout(async () => {
      // A file that was asked for earlier may be scored first, and then takes this one's place.
      const isStillWanted = () => isCurrent && usePrediction.getState().scored === scored;
      await scoreFile(file, chosen, isStillWanted);
      if (isStillWanted()) setEnded({ file, key });
    }, SETTLE_MS);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [file, chosen, key, scored, isWanted]);

  const sample = file === second?.file ? second?.submission : undefined;
  return { file, scored: current, sample, retry: hasFailed ? () => setEnded(undefined) : undefined };
}
