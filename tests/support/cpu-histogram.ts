import { indices } from "../../src/base/arrays.ts";
import { emptyArena } from "../../src/compute/cpu/trees/arena.ts";
import { shardOf } from "../../src/compute/cpu/trees/shard.ts";
import { Team } from "../../src/compute/cpu/trees/team.ts";
import { Workspace } from "../../src/compute/cpu/trees/workspace.ts";

/** A record's weight shares a word with its repeats, which start at 1. */
const REPEAT = 2 ** 24;

/** One node's sums, laid out [feature][slot][channel], from the kernels that grow the trees. */
export function cpuHistogram({ rows, members, repeats, classCount, values, weights }): BigInt64Array {
  const arena = emptyArena();
  const space = new Workspace(arena, rows, shardOf(rows.rowCount, 0, new Team()), classCount);
  space.setRecords(
    values,
    weights.map((weight, row) => weight + (repeats[row] - 1) * REPEAT),
  );
  const list = arena.copyOf(members);
  const features = arena.copyOf(indices(rows.features.length));
  const histogram = arena.allocate(space.histogramBytes);
  const featuresEnd = features + 4 * rows.features.length;
  arena.kernels.sumRows(space.address, list, list + members.byteLength, features, featuresEnd, histogram);
  return new BigInt64Array(arena.bytes(histogram, space.histogramBytes).slice().buffer);
}
