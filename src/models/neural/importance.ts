import { indices, total } from "../../base/arrays.ts";
import { clamp } from "../../base/numbers.ts";
import { pause } from "../../base/pause.ts";
import { shuffleInPlace, spreadSample } from "../../base/random.ts";
import { meanScores } from "../../compute/cpu/neural/forward.ts";
import { rowFlops, type NetworkShape } from "../../compute/neural/network.ts";
import type { Feature } from "../../features/feature.ts";
import { inputRows, inputsOf } from "./inputs.ts";
import type { NeuralModel } from "./model.ts";

const FLOPS = 2e9;
const [LEAST_ROWS, MOST_ROWS] = [4, 512];

/** How far the scores move, in squares, when each feature takes other rows' values. They sum to 1, or are all 0. */
export async function importancesOf(
  { columns, networks }: Pick<NeuralModel, "columns" | "networks">,
  shape: NetworkShape,
  features: readonly Feature[],
  { train, key, signal }: { train: Int32Array; key: number; signal: AbortSignal },
): Promise<number[]> {
  const affordable = FLOPS / (features.length * rowFlops(shape));
  const used = networks.slice(0, Math.ceil(affordable / MOST_ROWS));
  const rows = inputRows(
    columns,
    features,
    spreadSample(train, clamp(Math.floor(affordable), LEAST_ROWS, MOST_ROWS), key),
  );
  const others = shuffleInPlace(indices(rows.rowCount), key);
  const usual = meanScores(shape, used, rows);
  const { numbers, marks, codes } = inputsOf(columns);
  const numbered = [...numbers, ...marks];
  function mixed<Cells extends Float32Array | Int32Array>(
    cells: Cells,
    sources: { feature: number }[],
    changed: number,
  ): Cells {
    const copy = cells.slice() as Cells;
    sources.forEach(({ feature }, at) => {
      // Each row takes the next one's value, so that none keeps its own.
      if (feature === changed)
        others.forEach(
          (row, place) =>
            (copy[row * sources.length + at] = cells[others.at(place - 1)! * sources.length + at]),
        );
    });
    return copy;
  }
  const sizes: number[] = [];
  for (const feature of features.keys()) {
    const changed = {
      ...rows,
      numbers: mixed(rows.numbers, numbered, feature),
      codes: mixed(rows.codes, codes, feature),
    };
    sizes.push(total(meanScores(shape, used, changed).map((score, at) => (score - usual[at]) ** 2)));
    await pause(signal);
  }
  const sum = total(sizes) || 1;
  return sizes.map((size) => size / sum);
}
