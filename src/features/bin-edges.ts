/** A threshold that keeps `below` on the left and `above` on the right, even for neighbouring floats. */
function midpoint(below: number, above: number): number {
  const middle = below / 2 + above / 2;
  return middle >= below && middle < above ? middle : below;
}

/**
 * At most maxBins − 1 ascending thresholds that cut the sorted values into bins of about equal size. A value that
 * would fill a bin alone gets one, and the other bins are spread over the other values: a column that is mostly
 * zeros still has fine bins for the rest.
 */
export function binEdges(sorted: Float64Array, maxBins: number): number[] {
  const ends: number[] = [];
  for (let index = 1; index <= sorted.length; index++)
    if (sorted[index] !== sorted[index - 1]) ends.push(index);
  const edgeAfter = (run: number) => midpoint(sorted[ends[run] - 1], sorted[ends[run]]);
  if (ends.length <= maxBins) return ends.slice(1).map((_, run) => edgeAfter(run));

  const sizeOf = (run: number) => ends[run] - (run > 0 ? ends[run - 1] : 0);
  const isHeavy = (run: number) => sizeOf(run) >= sorted.length / maxBins;
  let lightRows = sorted.length;
  let heavyRuns = 0;
  for (let run = 0; run < ends.length; run++) {
    if (!isHeavy(run)) continue;
    lightRows -= sizeOf(run);
    heavyRuns++;
  }

  const edges: number[] = [];
  let filled = 0;
  for (let run = 0; run + 1 < ends.length && edges.length < maxBins - 1; run++) {
    const heavy = isHeavy(run);
    if (heavy) heavyRuns--;
    else filled += sizeOf(run);
    const share = lightRows / Math.max(1, maxBins - edges.length - heavyRuns);
    // Cut here when the next value would take the bin further from its share.
    const next = isHeavy(run + 1) ? share / 2 : sizeOf(run + 1) / 2;
    if (!heavy && filled + next < share) continue;
    edges.push(edgeAfter(run));
    lightRows -= filled;
    filled = 0;
  }
  return edges;
}
