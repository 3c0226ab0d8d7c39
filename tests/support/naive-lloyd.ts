/** Lloyd's algorithm as a textbook has it, in float64, until no centre moves. */
export function naiveLloyd({ values, width, weights }, start, maxIter) {
  const split = (flat) =>
    Array.from({ length: flat.length / width }, (_, at) => [...flat.subarray(at * width, (at + 1) * width)]);
  const sum = (rows, valueOf) => rows.reduce((soFar, row) => soFar + row.weight * valueOf(row), 0);
  const points = split(values);
  let centres = split(start);
  for (let iteration = 0; ; iteration++) {
    const rows = points.map((point, row) => {
      const distances = centres.map((centre) =>
        centre.reduce((soFar, value, at) => soFar + (value - point[at]) ** 2, 0),
      );
      const distance = Math.min(...distances);
      return { point, distance, group: distances.indexOf(distance), weight: weights?.[row] ?? 1 };
    });
    const groups = centres.map((_, group) => rows.filter((row) => row.group === group));
    const sizes = groups.map((own) => sum(own, () => 1));
    const moved = centres.map((centre, group) =>
      sizes[group] === 0
        ? centre
        : centre.map((_, at) => sum(groups[group], ({ point }) => point[at]) / sizes[group]),
    );
    if (sizes.includes(0))
      moved[sizes.indexOf(0)] = rows.reduce((far, row) => (row.distance > far.distance ? row : far)).point;
    if (iteration === maxIter || moved.join() === centres.join())
      return { centres: centres.flat(), sizes, inertia: sum(rows, ({ distance }) => distance) };
    centres = moved;
  }
}
