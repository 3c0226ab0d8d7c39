/**
 * The weighted quantile of the residuals in each leaf, found four bits at a time. Only sums of whole weights pass
 * between a team's members, so the result is exact whatever their number.
 */
import { LEVEL_BITS, wholeLevel } from "../../trees/quantise.ts";
import type { Objective } from "./objective.ts";
import { addTeamSums } from "./splitter.ts";
import type { Team } from "./team.ts";
import type { Workspace } from "./workspace.ts";

/** A node's sums for the sixteen values of a digit. */
export const TALLY_BYTES = 16 * 8;

/** For the tree that has just grown. An inner node gets 0. */
export function leafQuantiles(
  { arena, address, shard }: Workspace,
  objective: Objective,
  team: Team,
  nodeCount: number,
  level: number,
): Float64Array {
  const { top, kernels } = arena;
  const bytes = nodeCount * TALLY_BYTES;
  const [list, inbox] = [arena.allocate(16 * shard.fitCount), arena.allocate(bytes)];
  const [selections, tallies] = [arena.zeros(16 * nodeCount), arena.zeros(bytes)];
  let count = kernels.listResiduals(objective.address, address, objective.leaves, shard.fitCount, list);
  for (let shift = 60; shift >= 0; shift -= 4) {
    count = kernels.tallyDigits(list, count, shift, selections, tallies);
    addTeamSums(arena, team, inbox, tallies, bytes);
    kernels.chooseDigits(selections, tallies, nodeCount, shift, wholeLevel(level), LEVEL_BITS);
  }
  arena.top = top;
  return new Float64Array(nodeCount).map((_, node) => arena.floats[selections / 8 + 2 * node]);
}
