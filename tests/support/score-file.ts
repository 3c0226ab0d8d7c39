import { readForScoring } from "../../src/io/read-for-scoring.ts";
import { seriousFirst } from "../../src/pipeline/drift.ts";
import { scoreBatch } from "../../src/pipeline/score.ts";

/** Scores a whole file as one batch. */
export async function scoreFile(pipeline, file, control) {
  const read = await readForScoring(file, pipeline.inputs, pipeline.dialect, control);
  const scored = await scoreBatch(pipeline, read, control);
  return { ...scored, notices: seriousFirst([...read.notices, ...scored.notices]) };
}
