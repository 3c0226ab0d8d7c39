/**
 * Where each node draws its own features, it can sum just those, or sum all the tree's so that its larger child
 * comes by subtraction. The sums are exact, so the choice changes only the time. Costs are in adds to a cell.
 */
import type { Team } from "./team.ts";
import { lengthOf, type Range, type Workspace } from "./workspace.ts";

/** Fetching a row, which sums by class do anew for every cell. */
const ROW_COST = 8;
/** Clearing, unpacking and subtracting a slot. */
const SLOT_COST = 4;
/** What is assumed of splits not yet found: the smaller child's share, and how many levels will follow. */
const SMALLER_SHARE = 1 / 3;
const MOST_LEVELS_AHEAD = 4;

export class SumCosts {
  private readonly rowCost: number;
  private readonly featureCost: number;

  constructor(
    { classCount, histogramBytes, slotBytes, rows }: Workspace,
    private readonly drawnCount: number,
    private readonly team: Team,
  ) {
    this.rowCost = classCount > 0 ? 0 : ROW_COST;
    this.featureCost = (SLOT_COST * histogramBytes) / slotBytes / rows.features.length;
  }

  /** Never in a team, whose members keep only the sums of the features that they search. */
  allFeaturesPay(features: Range, rows: Range, levelsBelow: number): boolean {
    if (this.team.size > 1) return false;
    const rowCount = lengthOf(rows);
    let saving = this.cost(this.drawnCount, rowCount) - this.cost(lengthOf(features), rowCount);
    for (let level = 0; level < Math.min(levelsBelow, MOST_LEVELS_AHEAD) && saving <= 0; level++) {
      const parents = 2 ** level;
      saving += this.cost(this.drawnCount, rowCount, 2 * parents);
      saving -= this.cost(lengthOf(features), rowCount * SMALLER_SHARE, parents);
    }
    return saving > 0;
  }

  subtractionPays(features: Range, smaller: Range, larger: Range): boolean {
    const afresh = this.cost(this.drawnCount, lengthOf(smaller) + lengthOf(larger), 2);
    return this.cost(lengthOf(features), lengthOf(smaller)) < afresh;
  }

  private cost(featureCount: number, rowCount: number, nodeCount = 1): number {
    return rowCount * (this.rowCost + featureCount) + nodeCount * featureCount * this.featureCost;
  }
}
