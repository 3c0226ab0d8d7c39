/** How one boosting fit is shared when it has the pool to itself. Members that meet too often gain nothing. */
import { canShareMemory } from "../../../platform/memory.ts";
import type { BoostJob } from "../../trees/jobs.ts";
import { MOST_HISTOGRAM_BYTES } from "./grower.ts";
import { TALLY_BYTES } from "./quantiles.ts";
import { BLOCK_ROWS } from "./shard.ts";
import { SPLIT } from "./splitter.ts";
import { planTeam, type TeamPlan } from "./team.ts";
import { histogramBytes } from "./workspace.ts";

/** By rows, they swap histograms at every node, so each member needs enough rows, and so does the mean leaf. */
const LEAST_MEMBER_ROWS = 16 * BLOCK_ROWS;
const LEAST_LEAF_ROWS = 256;

/** By features, they swap a split at every node. */
const LEAST_MEMBER_FEATURES = 256;

/** By outputs, they swap scores once a round, in which each should have this many cells. */
const LEAST_MEMBER_CELLS = 50_000;

/** Of all the members' copies, where each holds every row. */
const MOST_COPIED_BYTES = 2 ** 28;

export function teamFor(job: BoostJob, threads: number): TeamPlan | undefined {
  if (!canShareMemory) return undefined;
  const { rows, fitCount, evalCount, maxDepth, minInstancesPerNode, featuresPerNode } = job;
  const membersFor = (...limits: number[]) => Math.floor(Math.min(threads, ...limits));

  const byRows = membersFor(fitCount / LEAST_MEMBER_ROWS);
  const leafRows = Math.max(fitCount / 2 ** maxDepth, minInstancesPerNode);
  const bytes = histogramBytes(rows, 0);
  if (byRows > 1 && leafRows >= LEAST_LEAF_ROWS && bytes <= MOST_HISTOGRAM_BYTES) {
    const lossBytes = 8 * Math.ceil(Math.max(fitCount, evalCount) / BLOCK_ROWS);
    const tallyBytes = 2 * Math.ceil(fitCount / leafRows) * TALLY_BYTES;
    return planTeam("rows", byRows, Math.max(SPLIT.leftSums + bytes, lossBytes, tallyBytes));
  }

  const outputs = job.baseScores.length;
  const rowCount = fitCount + evalCount + 2;
  const copies = MOST_COPIED_BYTES / (rowCount * (2 * rows.stride + 28 + 16 * outputs));
  const byOutputs = membersFor(copies, outputs, (outputs * fitCount * featuresPerNode) / LEAST_MEMBER_CELLS);
  const byFeatures = membersFor(copies, featuresPerNode / LEAST_MEMBER_FEATURES);
  if (byFeatures > Math.max(1, byOutputs)) return planTeam("features", byFeatures, SPLIT.leftSums + 24);
  return byOutputs > 1
    ? planTeam("outputs", byOutputs, 8 * rowCount * Math.ceil(outputs / byOutputs))
    : undefined;
}
