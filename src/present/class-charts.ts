/** The points and axes of the gains, lift and calibration charts, for the page and the HTML report. */
import { count } from "../base/words.ts";
import type { CalibrationBin } from "../explain/calibration.ts";
import type { ThresholdCounts } from "../explain/evaluation.ts";
import { extent, linearAxis, unitAxis, type Axis } from "./axes.ts";
import { formatAmount, formatShare } from "./format.ts";
import { percentTick } from "./predictions.ts";
import { ratesOf } from "./rates.ts";
import type { Point } from "./scales.ts";
import { flaggedBy, flaggedShare, stopsOf, type BinaryEvaluation } from "./thresholds.ts";

export interface RankChart {
  title: string;
  caption: string;
  x: Axis;
  y: Axis;
  points: Point[];
  /** What flagging rows at random would give. */
  chance: Point[];
  /** The threshold, where it lies on the chart. */
  marker?: Point;
}

const FLAGGED = "Share of the rows flagged, likeliest first";
/** Under this share of positives, all that matters happens in the first few per cent of the rows. */
const RARE = 0.02;
/** The lift of fewer rows is mostly luck, and would flatten the rest of the curve. */
const LEAST_FLAGGED = 10;

const inPercent = (axis: Axis): Axis => ({ ...axis, format: percentTick });

/** `place` takes a share to the axis. */
function flaggedAxis({ curves, rowCount }: BinaryEvaluation) {
  if (curves.share >= RARE) return { x: inPercent(unitAxis(FLAGGED)), place: (share: number) => share };
  const least = Math.min(-1, Math.floor(Math.log10(LEAST_FLAGGED / rowCount)));
  const x: Axis = {
    label: "Share of the rows flagged (log scale)",
    domain: [least, 0],
    ticks: Array.from({ length: 1 - least }, (_, step) => least + step),
    format: (power) => percentTick(10 ** power),
  };
  return { x, place: Math.log10 };
}

/** Gains, then lift. Neither is defined without a positive row. */
export function rankCharts(
  evaluation: BinaryEvaluation,
  at: ThresholdCounts,
  target = "the target",
): RankChart[] {
  const { curves, rowCount, source } = evaluation;
  if (curves.share === 0) return [];
  const { x, place } = flaggedAxis(evaluation);
  const stops = stopsOf(evaluation, {});
  const shareFound = (counts: ThresholdCounts) => ratesOf(counts).recall!;
  const liftOf = (counts: ThresholdCounts) => shareFound(counts) / flaggedShare(counts);

  function curveOf(valueOf: (counts: ThresholdCounts) => number, leastFlagged: number) {
    const pointOf = (counts: ThresholdCounts) => ({ x: place(flaggedShare(counts)), y: valueOf(counts) });
    const isShown = (counts: ThresholdCounts) =>
      flaggedBy(counts) >= leastFlagged && pointOf(counts).x >= x.domain[0];
    // With every row flagged, both are 1.
    const points = [{ x: place(1), y: 1 }, ...stops.filter(isShown).map(pointOf)];
    return { points, marker: isShown(at) ? pointOf(at) : undefined };
  }

  const lift = curveOf(liftOf, Math.min(LEAST_FLAGGED, Math.ceil(rowCount / 10)));
  const steps = Array.from(
    { length: 41 },
    (_, step) => x.domain[0] + ((x.domain[1] - x.domain[0]) * step) / 40,
  );
  const outcome = `${target} = ${curves.class}`;
  const ofClass = `those with ${outcome}`;
  const isFlagging = flaggedBy(at) > 0;
  return [
    {
      title: "Gains",
      caption: isFlagging
        ? `Flagging ${formatShare(flaggedShare(at))} of the ${source} rows finds ${formatShare(shareFound(at))} of ${ofClass}.`
        : `How many of ${ofClass} are found as more rows are flagged.`,
      x,
      y: inPercent(unitAxis("Share found")),
      ...curveOf(shareFound, 0),
      chance: steps.map((step) => ({ x: step, y: curves.share < RARE ? 10 ** step : step })),
    },
    {
      title: "Lift",
      caption: isFlagging
        ? `${outcome} is ${formatAmount(Number(liftOf(at).toPrecision(2)))} times as common among the flagged rows.`
        : `How many times as common ${outcome} is among the flagged rows as among all.`,
      x,
      y: linearAxis("Lift", [0, lift.marker?.y ?? 0, ...lift.points.map(({ y }) => y)]),
      ...lift,
      chance: x.domain.map((end) => ({ x: end, y: 1 })),
    },
  ];
}

export const CALIBRATION_CAPTION =
  "Trustworthy probabilities lie on the diagonal. A bar is the 95% interval of the actual share.";

/** Wilson's, which holds for a share of 0 too. */
function shareInterval(share: number, rows: number): [number, number] {
  const z2 = 1.96 ** 2;
  const half = Math.sqrt(z2 * (rows * share * (1 - share) + z2 / 4));
  return [(rows * share + z2 / 2 - half) / (rows + z2), (rows * share + z2 / 2 + half) / (rows + z2)];
}

/** One curve for each list of bins. The axes close in on a rare class, or on a very common one. */
export function calibrationChart(label: string, curves: readonly (readonly CalibrationBin[])[]) {
  const [least, most] = extent(curves.flat().flatMap(({ predicted, observed }) => [predicted, observed]));
  const reach = most < 0.5 ? [0, 1.2 * most || 1] : [least > 0.5 ? 1 - (1.2 * (1 - least) || 1) : 0, 1];
  const x = inPercent(linearAxis(label, reach));
  const pointOf = ({ predicted, observed, rows }: CalibrationBin) => {
    const [low, high] = shareInterval(observed, rows);
    return {
      x: predicted,
      y: observed,
      bar: [Math.max(low, x.domain[0]), Math.min(high, x.domain[1])].map((y) => ({ x: predicted, y })),
      hint: `${count(rows, "row")}: ${formatShare(predicted)} predicted, ${formatShare(observed)} actual`,
    };
  };
  return {
    x,
    y: { ...x, label: "Actual share" },
    diagonal: x.domain.map((end) => ({ x: end, y: end })),
    curves: curves.map((bins) => bins.map(pointOf)),
  };
}
