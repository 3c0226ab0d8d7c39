/**
 * A node can search its own features as it sums them, or keep a histogram of all the tree's, so that its larger
 * child comes by subtraction. The sums are exact, so the choice changes only the time. Costs are in adds to a cell.
 */
import { lengthOf, type Range, type Workspace } from "./workspace.ts";

/** Fetching a row, which sums by class do anew for every cell. */
const ROW_COST = 8;
/** Keeping or subtracting 16 bytes of a histogram. */
const SLOT_COST = 1;
/** What is assumed of splits not yet found: the smaller child's share, and how many levels will follow. */
const SMALLER_SHARE = 1 / 3;
const MOST_LEVELS_AHEAD = 4;

export class SumCosts {
  private readonly rowCost: number;
  private readonly featureCost: number;

  constructor(
    { classCount, histogramBytes, rows }: Workspace,
    private readonly drawnCount: number,
  ) {
    this.rowCost = classCount > 0 ? 0 : ROW_COST;
    this.featureCost = (SLOT_COST * histogramBytes) / 16 / rows.features.length;
  }

  keepingPays(features: Range, rows: Range, levelsBelow: number): boolean {
    const rowCount = lengthOf(rows);
    const afresh = this.cost(this.drawnCount, rowCount, 0);
    let saving = afresh - this.cost(lengthOf(features), rowCount, 1);
    for (let level = 0; level < Math.min(levelsBelow, MOST_LEVELS_AHEAD) && saving <= 0; level++)
      saving += afresh - this.cost(lengthOf(features), rowCount * SMALLER_SHARE, 2 << level);
    return saving > 0;
  }

  subtractionPays(features: Range, smaller: Range, larger: Range): boolean {
    const afresh = this.cost(this.drawnCount, lengthOf(smaller) + lengthOf(larger), 0);
    return this.cost(lengthOf(features), lengthOf(smaller), 2) < afresh;
  }

  private cost(featureCount: number, rowCount: number, histograms: number): number {
    return rowCount * (this.rowCost + featureCount) + histograms * featureCount * this.featureCost;
  }
}
