import { indices } from "../../src/base/arrays.ts";
import { emptyArena } from "../../src/compute/cpu/trees/arena.ts";
import { shardOf } from "../../src/compute/cpu/trees/shard.ts";
import { Splitter } from "../../src/compute/cpu/trees/splitter.ts";
import { Team } from "../../src/compute/cpu/trees/team.ts";
import { Workspace } from "../../src/compute/cpu/trees/workspace.ts";
import { slotCount } from "../../src/features/binned-rows.ts";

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
  const totals = arena.allocate(space.totalsBytes + 8);
  const node = { begin: list, end: list + members.byteLength };
  const splitter = new Splitter(space, new Team());
  splitter.sumTotals(node, totals);
  splitter.sumHistogram(node, { begin: features, end: featuresEnd }, histogram);
  const read = (address, bytes) => [...new BigInt64Array(arena.words.buffer, address, bytes / 8)];
  const sums = rows.features.flatMap((feature, index) =>
    read(histogram + space.offsets[index], slotCount(feature) * space.slotBytes),
  );
  if (classCount > 0) return BigInt64Array.from(sums);
  // Packed sums are shifted up as far as the totals allow.
  const [, weight, , size] = read(totals, 32);
  const [valueShift, weightShift] = [62, 63].map((top, at) => top - [size, weight][at].toString(2).length);
  const unpack = (sum, at) =>
    at % 2 ? [sum >> BigInt(weightShift), BigInt.asUintN(weightShift, sum)] : sum >> BigInt(valueShift);
  return BigInt64Array.from(sums.flatMap(unpack));
}
