/** How the models compare on the first folds, which decides how much work each one's final gets. */
import { clamp } from "../../base/numbers.ts";
import { TASKS } from "../../base/task.ts";
import type { MetricName } from "../../metrics/names.ts";
import { score, type Outcomes } from "../../metrics/score.ts";
import type { Standing } from "../../models/recipe.ts";
import { blendWeights } from "../../tuning/blend-weights.ts";

/** Of the least loss: a model that is this much worse, and adds nothing to a blend, shows no promise. */
const FAR_BEHIND = 0.06;
/** A model with this weight shows full promise, however it does alone. */
const LARGE_WEIGHT = 0.4;

/** Each model's outcomes are of the same rows. */
export async function standingsOf(models: readonly Outcomes[], metric: MetricName): Promise<Standing[]> {
  const losses = models.map((outcomes) => score(TASKS[outcomes.task].lossMetric, outcomes)!);
  const least = Math.min(...losses);
  const weights = await blendWeights(
    models[0],
    models.map(({ predictions }) => predictions),
    metric,
  );
  return weights.map((weight, at) => {
    const closeness = losses[at] === least ? 1 : 1 - (losses[at] / least - 1) / FAR_BEHIND;
    return { weight, promise: clamp(Math.max(closeness, weight / LARGE_WEIGHT), 0, 1) };
  });
}
