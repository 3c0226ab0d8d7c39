/** Sums and searches a node, which is a range of addresses in a list of row numbers. Listed features must rise. */
import { addClasses, searchClasses, searchClassRows } from "./class-search";
import { setLimits } from "./mean-cuts";
import { searchMeans, sumMeans } from "./mean-search";
import { listSlots } from "./order";
import { sendBinsLeft, Split } from "./split";
import { Workspace } from "./workspace";

/** Writes the slots of the listed features. */
export function sumRows(
  space: Workspace,
  begin: usize,
  end: usize,
  list: usize,
  listEnd: usize,
  histogram: usize,
): void {
  if (!space.classCount) return sumMeans(space, begin, end, list, listEnd, histogram);
  for (; list < listEnd; list += 4) {
    const feature = space.feature(load<u32>(list));
    const slots = space.slotsOf(histogram, feature);
    memory.fill(slots, 0, <usize>feature.slotCount * space.slotBytes);
    addClasses(space, begin, end, load<u32>(list), slots);
  }
}

function startSearch(space: Workspace, totals: usize, best: Split): void {
  space.totals = totals;
  space.best = changetype<usize>(best);
  best.score = 0;
  if (!space.classCount) setLimits(space);
}

function endSearch(space: Workspace, best: Split): void {
  if (best.score > 0 && !space.feature(best.feature).categorical)
    sendBinsLeft(best, space.feature(best.feature));
}

export function searchHistogram(
  space: Workspace,
  histogram: usize,
  list: usize,
  listEnd: usize,
  totals: usize,
  best: Split,
): void {
  startSearch(space, totals, best);
  for (; list < listEnd; list += 4) {
    const index = load<u32>(list);
    const feature = space.feature(index);
    const slots = space.slotsOf(histogram, feature);
    if (space.classCount) searchClasses(space, index, slots, listSlots(space, slots, feature.slotCount));
    else searchMeans(space, index, slots);
  }
  endSearch(space, best);
}

/** The same search, keeping no histogram. */
export function searchRows(
  space: Workspace,
  begin: usize,
  end: usize,
  list: usize,
  listEnd: usize,
  totals: usize,
  best: Split,
): void {
  startSearch(space, totals, best);
  if (!space.classCount) sumMeans(space, begin, end, list, listEnd, 0);
  else for (; list < listEnd; list += 4) searchClassRows(space, begin, end, load<u32>(list));
  endSearch(space, best);
}
