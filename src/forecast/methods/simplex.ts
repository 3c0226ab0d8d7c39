/** Nelder and Mead's search for the least of a function of a few numbers, each about 1 in size. */

const TRIES_PER_NUMBER = 60;
const TOLERANCE = 1e-5;

export function minimise(cost: (point: Float64Array) => number, start: Float64Array): Float64Array {
  const tried = (point: Float64Array) => ({ point, cost: cost(point) });
  const corners = [start, ...Array.from(start, (value, at) => start.with(at, value + 1))].map(tried);
  const last = start.length;
  const byCost = () => corners.sort((a, b) => a.cost - b.cost);
  for (let tries = 0; tries < TRIES_PER_NUMBER * last; tries++) {
    const [best, worst] = [byCost()[0], corners[last]];
    if (worst.cost - best.cost <= TOLERANCE * best.cost) break;
    const centre = new Float64Array(last);
    for (let corner = 0; corner < last; corner++)
      for (let at = 0; at < last; at++) centre[at] += corners[corner].point[at] / last;
    const along = (reach: number) =>
      tried(centre.map((value, at) => value + reach * (value - worst.point[at])));
    let next = along(1);
    if (next.cost < best.cost) {
      const further = along(2);
      if (further.cost < next.cost) next = further;
    } else if (next.cost >= corners[last - 1].cost) next = along(next.cost < worst.cost ? 0.5 : -0.5);
    if (next.cost < worst.cost) corners[last] = next;
    else
      for (let corner = 1; corner <= last; corner++)
        corners[corner] = tried(corners[corner].point.map((value, at) => (value + best.point[at]) / 2));
  }
  return byCost()[0].point;
}
