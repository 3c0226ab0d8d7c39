/** Puts a target's exposure and logarithm around any learner. `pipeline/response.ts` undoes them for a saved model. */
import { gather } from "../base/arrays.ts";
import { memoised } from "../base/memoise.ts";
import type { Dataset } from "../features/feature.ts";
import type { Fitter } from "./learner.ts";

/** The target for one unit of exposure, with weights in proportion to it. For the Poisson loss, that is an offset. */
export function perExposure(data: Dataset): Dataset {
  const { target, weights, response } = data;
  if (!response?.exposure) return data;
  const { values, usual } = response.exposure;
  return {
    ...data,
    target: { ...target, labels: target.labels.map((label, row) => label / values[row]) },
    weights: values.map((exposure, row) => ((weights?.[row] ?? 1) * exposure) / usual),
  };
}

/** What the learner sees. */
export const learntData = memoised((data: Dataset): Dataset => {
  const { response, target, ...rest } = perExposure(data);
  const shift = response?.logShift;
  const labels = shift === undefined ? target.labels : target.labels.map((label) => Math.log(label + shift));
  return { ...rest, target: { ...target, labels } };
});

export const withoutLog = (
  { logShift, ceiling = Infinity }: { logShift?: number; ceiling?: number },
  learnt: number,
) => (logShift === undefined ? learnt : Math.min(Math.exp(learnt) - logShift, ceiling));

/** Its predictions are in the target's units, but not yet scaled or held above 0: see `tuning/fit-response.ts`. */
export function inTargetUnits<Model>(learner: Fitter<Model>): Fitter<Model> {
  return {
    ...learner,
    fit(request, control) {
      const { logShift, ceiling, exposure } = request.data.response ?? {};
      if (logShift === undefined && !exposure) return learner.fit(request, control);
      return learner.fit(
        { ...request, data: learntData(request.data) },
        {
          ...control,
          onFit(trial, fold, outcome) {
            if ("error" in outcome) return control.onFit(trial, fold, outcome);
            const exposures = exposure && gather(exposure.values, request.folds[fold].holdout);
            const predictions = outcome.predictions.map(
              (value, at) => withoutLog({ logShift, ceiling }, value) * (exposures?.[at] ?? 1),
            );
            return control.onFit(trial, fold, { ...outcome, predictions });
          },
        },
      );
    },
  };
}
