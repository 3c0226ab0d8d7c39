/** The halving rounds choose how rows and features are drawn; the final grows more trees, and chooses their depth. */
import { clamp } from "../../base/numbers.ts";
import type { Params } from "../parameters.ts";
import {
  earned,
  meansAbove,
  rounded,
  type Recipe,
  type Shape,
  type Situation,
  type Starter,
  type StarterSetting,
} from "../recipe.ts";
import { MANY_ROWS, treeWork } from "../trees/cost.ts";
import { FOREST } from "./family.ts";

const SHARE = 0.17;
const HALVING_SHARE = 0.3;
const HALVING_TREES = 30;
const LEAST_TREES = 30;
/** For a forest that is out of reach. */
const TOKEN_TREES = 15;
const DEPTHS = [6, 10, 16, 24];

/** Node values in all, which keeps a saved forest to some tens of megabytes. */
const MOST_VALUES = 600_000;

const STYLES: [featureShare: number, leafRows: number, bootstrap: boolean][] = [
  [0.33, 1, true],
  [0.33, 5, true],
  [0.2, 1, false],
  [0.6, 3, true],
  [0.15, 3, true],
  [0.4, 3, false],
];

const valuesOf = ({ rows, outputs }: Shape, leafRows: number) => ((rows / leafRows) * (1 + outputs)) / 3;

function workOf(params: Params, shape: Shape, rows: number): number {
  const work = treeWork(shape, {
    rows: params.bootstrap ? 0.63 * rows : rows,
    depth: DEPTHS.at(-1)!,
    leafRows: Number(params.minInstancesPerNode),
    featureShare: 2 * Number(params.featureSubsetStrategy),
  });
  return work * Math.sqrt(shape.outputs);
}

export function recipe(situation: Situation): Recipe {
  const { shape, work, mostCandidates, mostTrees } = situation;
  const leafScale = Math.ceil((2 * LEAST_TREES * valuesOf(shape, 1)) / MOST_VALUES);
  const styles = STYLES.slice(0, mostCandidates).map(([featureShare, leafRows, bootstrap]): Params => ({
    featureSubsetStrategy: String(featureShare),
    minInstancesPerNode: leafRows + leafScale - 1,
    bootstrap,
    maxBins: 255,
    ...meansAbove(situation, 16),
  }));
  const halving = situation.halvingFor(
    styles,
    (work * SHARE * HALVING_SHARE) / (HALVING_TREES * workOf(styles[0], shape, situation.halvingRows)),
  );
  return {
    name: "Forest",
    turn: 50,
    halving: halving && { ...halving, shared: { numTrees: HALVING_TREES, maxDepth: DEPTHS.at(-1)! } },
    final({ params } = { params: styles[0] }, standing) {
      const affordable =
        (work * SHARE * (1 - HALVING_SHARE)) / (situation.finalFits * workOf(params, shape, shape.rows));
      const storable = MOST_VALUES / valuesOf(shape, Number(params.minInstancesPerNode));
      const useful = clamp(Math.min(affordable, storable), LEAST_TREES, mostTrees);
      const numTrees = standing?.isOutOfReach
        ? TOKEN_TREES
        : rounded(Math.round(earned(LEAST_TREES, useful, standing)));
      return DEPTHS.map((maxDepth) => ({ numTrees, maxDepth, ...params }));
    },
  };
}

export function starter({ rowCount, isValidated }: StarterSetting): Starter {
  const { params, grid } = FOREST.suggested;
  if (!isValidated) return { name: "Forest", params: { ...params, numTrees: 100, maxDepth: 12 } };
  return {
    name: "Forest",
    params,
    grid: rowCount > MANY_ROWS ? { numTrees: [20, 40], maxDepth: [8, 12] } : grid,
  };
}
