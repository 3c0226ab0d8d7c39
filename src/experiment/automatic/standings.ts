/** How the models compare on the first folds, which decides how much work each one's final gets. */
import { groupBy } from "../../base/arrays.ts";
import { clamp } from "../../base/numbers.ts";
import { TASKS } from "../../base/task.ts";
import { lossMetricOf, type MetricName } from "../../metrics/names.ts";
import { score, type Outcomes } from "../../metrics/score.ts";
import type { Standing } from "../../models/recipe.ts";
import { blendWeights } from "../../tuning/blend-weights.ts";

/** Of the least loss: a model that is this much worse, and adds nothing to a blend, shows no promise. */
const FAR_BEHIND = 0.06;
/** Tuning seldom gains this much, and it makes little difference to a member with less weight than that. */
const [OUT_OF_REACH, SMALL_WEIGHT] = [0.12, 0.1];
/** A model with this weight shows full promise, however it does alone. */
const LARGE_WEIGHT = 0.4;

/** With fewer, luck often puts the best family out of reach. */
const LEAST_TELLING_ROWS = 150;

/** Rows of the commonest class tell little, and so do the zeros of a rare amount. */
function tellingRows({ task, labels, judging }: Outcomes): number {
  if (judging?.isMostlyZero) return labels.filter((label) => label > 0).length;
  if (!TASKS[task].hasClasses) return labels.length;
  const sizes = groupBy([...labels], String).map(({ length }) => length);
  return labels.length - Math.max(...sizes);
}

/** The outcomes are of the same rows. A model that has none gets no standing. */
export async function standingsOf(
  all: readonly (Outcomes | undefined)[],
  metric: MetricName,
  featureCount: number,
): Promise<(Standing | undefined)[]> {
  const models = all.filter((outcomes) => outcomes !== undefined);
  if (models.length === 0) return [];
  // A deviance is like a squared error, and the shares above are of the RMSE.
  const power = metric.endsWith("Deviance") ? 0.5 : 1;
  const lossOf = (outcomes: Outcomes) => score(lossMetricOf(outcomes.task, metric), outcomes)! ** power;
  const least = Math.min(...models.map(lossOf));
  const weights = await blendWeights(
    models[0],
    models.map(({ predictions }) => predictions),
    metric,
  );
  // Where features outnumber the rows, tuning is slow and finds only luck too.
  const mayRuleOut = tellingRows(models[0]) >= LEAST_TELLING_ROWS || featureCount > models[0].labels.length;
  return all.map((outcomes) => {
    if (!outcomes) return undefined;
    const [weight, loss] = [weights[models.indexOf(outcomes)], lossOf(outcomes)];
    const closeness = loss === least ? 1 : 1 - (loss / least - 1) / FAR_BEHIND;
    const promise = clamp(Math.max(closeness, weight / LARGE_WEIGHT), 0, 1);
    const isOutOfReach = mayRuleOut && loss > least * (1 + OUT_OF_REACH) && weight < SMALL_WEIGHT;
    // The models that could not be judged would take their share.
    return { weight: (weight * models.length) / all.length, promise, isOutOfReach };
  });
}
