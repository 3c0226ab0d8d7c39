/**
 * A noisy target wants a few epochs of a plain, restrained network, and a clean one hundreds of a deep one. So the halving round
 * tries lengths that are far apart, and the final also tries a longer one where the longest won and the blend needs it.
 */
import { distinctItems } from "../../base/arrays.ts";
import { clamp } from "../../base/numbers.ts";
import { rowFlops } from "../../compute/neural/network.ts";
import { LIMITS } from "../../base/limits.ts";
import type { Params } from "../parameters.ts";
import { rounded, triedLossOf, type Recipe, type Situation } from "../recipe.ts";
import { batchSizeOf, shapeFor } from "./cost.ts";

const DEEP = { numLayers: 3, width: 96, embedNumbers: true, dropout: 0.1, weightDecay: 0.1 };
const PLAIN = { numLayers: 2, width: 64, embedNumbers: false, dropout: 0.25, weightDecay: 1 };

/** Each with its share of the longest's epochs. Any start of the list is a fair sample. */
const STYLES: [style: Params, length: number][] = [
  [DEEP, 1],
  [PLAIN, 1 / 8],
  [DEEP, 1 / 5],
  [{ ...PLAIN, dropout: 0.1, weightDecay: 0.3 }, 1],
];
const THOROUGH_STYLES: typeof STYLES = [
  [{ ...DEEP, embedNumbers: false }, 1],
  [{ ...DEEP, dropout: 0.3, weightDecay: 0.5 }, 1],
  [{ ...DEEP, width: 192 }, 1 / 2],
];

/** Embedded, more features would make the first layer most of the work. */
const MOST_EMBEDDED = 100;
/** Past this, a network finds nothing that a linear model does not, and takes most of the time. */
const MOST_FEATURES_A_ROW = 5;
/** In a unit of work, with the embeddings. A step of the optimiser takes about a unit for each weight. */
const FLOPS_A_UNIT = 40;
/** Of the full work, for the longest candidate's one fit: few rows need as many steps as many do. */
const HALVING_SHARE = 0.0106;
const [LEAST_EPOCHS, MOST_HALVING_EPOCHS] = [2, 80];
/** How much longer than the longest candidate a final may be, where the network has a large weight in the blend. */
const [MOST_GROWTH, LARGE_WEIGHT] = [4, 0.8];
/** Of the work, for one length on every fold and in the refit; and the same for a network that is out of reach. */
const [FINAL_SHARE, TOKEN_SHARE] = [0.45, 0.07];
const NETWORKS = 4;
/** A network with less weight in the blend gains nothing from more networks. */
const SMALL_WEIGHT = 0.1;

export function recipes(situation: Situation): Recipe[] {
  const { shape, work, fullWork, mostCandidates, halvingRows } = situation;
  // Dates give a few features each.
  if (2 * shape.features > LIMITS.networkFeatures) return [];
  if (shape.features > Math.max(MOST_EMBEDDED, MOST_FEATURES_A_ROW * shape.rows)) return [];
  const epochWork = (style: Params, rows: number) =>
    rows *
    rowFlops(shapeFor(shape, style)) *
    (3 / FLOPS_A_UNIT + 1 / (2 * batchSizeOf({ batchSize: 128 }, rows)));
  const styles = (
    mostCandidates > 10 ? [...STYLES, ...THOROUGH_STYLES] : STYLES.slice(0, mostCandidates)
  ).map(([style, length]): [Params, number] => [
    shape.features > MOST_EMBEDDED ? { ...style, embedNumbers: false } : style,
    length,
  ]);
  const longest = clamp(
    (fullWork * HALVING_SHARE) / epochWork(styles[0][0], halvingRows),
    LEAST_EPOCHS,
    MOST_HALVING_EPOCHS,
  );
  const candidates = distinctItems(
    styles.map(([style, length], at) => ({
      ...triedLossOf(situation, at === 1 || at === 2),
      maxIter: Math.max(LEAST_EPOCHS, Math.round(longest * length)),
      ...style,
    })),
  );
  const shared = {
    stepSize: 0.02,
    earlyStoppingRounds: 0,
    precision: "int16",
    ...(situation.lacksSeasons && { "encoding.dates": "number" }),
  };
  const halving = situation.halvingFor(candidates, Infinity);
  if (!halving) return [];
  return [
    {
      name: "Network",
      turn: 70,
      halving: {
        ...halving,
        probeCount: 2,
        rungs: halving.rungs.slice(0, 1),
        shared: { ...shared, numNetworks: 1 },
      },
      final({ params } = { params: candidates[0] }, { weight, isOutOfReach } = { weight: 1, promise: 1 }) {
        const share = isOutOfReach ? TOKEN_SHARE : FINAL_SHARE;
        const affordable =
          (work * share) / ((situation.finalFits + NETWORKS - 1) * epochWork(params, shape.rows));
        const most = Math.max(MOST_GROWTH, affordable);
        // As many rows pass through it as in the halving round, however many there are.
        const epochs = Math.ceil(Math.min(most, (Number(params.maxIter) * halvingRows) / shape.rows));
        const growth =
          params.maxIter === candidates[0].maxIter ? MOST_GROWTH * Math.min(1, weight / LARGE_WEIGHT) : 1;
        const longer = Math.min(most, epochs * growth);
        const lengths = longer >= 2 * epochs ? [epochs, longer] : [epochs];
        const isCheap = epochs * epochWork(params, shape.rows) < (fullWork * HALVING_SHARE) / 4;
        const sizes = {
          numNetworks: weight < SMALL_WEIGHT && !isCheap ? 1 : NETWORKS,
          foldNetworks: isCheap ? 2 : 1,
        };
        return lengths.map((length) => ({
          ...params,
          maxIter: rounded(Math.ceil(length)),
          ...shared,
          ...sizes,
        }));
      },
    },
  ];
}
