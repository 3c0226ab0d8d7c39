/** The kernels of ../quantiles.ts. A key is a float64's bits, arranged to be in the order of the numbers. */
import { Objective } from "../../../../losses/assembly/boosting";
import { RECORD_SHIFT, REPEATS_BYTE, WEIGHT_MASK, Workspace } from "./workspace";

const SIGN: u64 = (<u64>1) << 63;

@unmanaged
class Residual {
  key: u64;
  leaf: u32;
  weight: u32;
}

@unmanaged
class Selection {
  /** The digits of the quantile's key so far. After the last, the quantile itself. */
  key: u64;
  /** The weight to pass among the keys that start with them, times 2 ** `levelBits`. */
  wanted: i64;
}

/** Lists the drawn rows among the first `count`, and returns how many. */
export function listResiduals(
  objective: Objective,
  space: Workspace,
  leaves: usize,
  count: usize,
  list: usize,
): usize {
  let end = list;
  for (let row: usize = 0; row < count; row++) {
    const record = space.records + (row << RECORD_SHIFT);
    const repeats = <u32>load<u8>(record + REPEATS_BYTE);
    const gap = load<f64>(objective.labels + (row << 3)) - load<f64>(objective.scores + (row << 3));
    const size = reinterpret<u64>(abs(gap));
    const residual = changetype<Residual>(end);
    residual.key = select<u64>(~SIGN - size, SIGN | size, gap < 0);
    residual.leaf = load<u32>(leaves + (row << 2));
    residual.weight = (load<u32>(record, 4) & WEIGHT_MASK) * repeats;
    end += usize(repeats != 0) << 4;
  }
  return (end - list) >> 4;
}

/** Keeps the residuals that have their leaf's digits so far, and sums their weights by the digit at `shift`. */
export function tallyDigits(list: usize, count: usize, shift: u32, selections: usize, tallies: usize): usize {
  let end = list;
  for (let at = list, last = list + (count << 4); at < last; at += 16) {
    const residual = changetype<Residual>(at);
    const digit = (residual.key ^ changetype<Selection>(selections + (residual.leaf << 4)).key) >> shift;
    if (digit > 15) continue;
    const tally = tallies + (residual.leaf << 7) + ((<usize>digit) << 3);
    store<i64>(tally, load<i64>(tally) + <i64>residual.weight);
    v128.store(end, v128.load(at));
    end += 16;
  }
  return (end - list) >> 4;
}

/** Gives each node its digit at `shift`, and empties its tallies. */
export function chooseDigits(
  selections: usize,
  tallies: usize,
  nodeCount: usize,
  shift: u32,
  level: u32,
  levelBits: u32,
): void {
  for (let node: usize = 0; node < nodeCount; node++) {
    const selection = changetype<Selection>(selections + (node << 4));
    const own = tallies + (node << 7);
    if (shift == 60)
      for (let at = own; at < own + 128; at += 8) selection.wanted += load<i64>(at) * <i64>level;
    let key = selection.key;
    for (let at = own; at < own + 120; at += 8, key += (<u64>1) << shift) {
      const weight = load<i64>(at) << levelBits;
      // Where a whole range of values would do, this ends at the one nearest to 0.
      if (weight > selection.wanted || (weight == selection.wanted && key >= SIGN)) break;
      selection.wanted -= weight;
    }
    selection.key = shift > 0 ? key : key >= SIGN ? key ^ SIGN : ~key;
  }
  memory.fill(tallies, 0, nodeCount << 7);
}
