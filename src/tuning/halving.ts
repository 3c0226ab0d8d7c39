/** Successive halving: every candidate gets a fold or two, and only the better ones get more. */
import { isBetter } from "../metrics/names.ts";
import { mean } from "../metrics/regression.ts";
import { meanOfDefined } from "../metrics/score.ts";
import type { Params } from "../models/parameters.ts";
import type { Halving } from "../models/recipe.ts";
import { Search, type SearchControl, type SearchJob } from "./search.ts";
import { listedTrials } from "./strategy.ts";
import type { Validation } from "./validation.ts";

/** Its scores are good for ranking only: they cover some of the folds, and boosting stopped where they were best. */
export interface Candidate extends Validation {
  params: Params;
  /** Of boosting, at the least loss: the mean over the folds. */
  rounds?: number;
}

/** A third of the candidates go on to the next rung. */
const survivorsOf = (count: number) => Math.min(count, Math.max(2, Math.ceil(count / 3)));

/** How many fits the first `rungCount` rungs make. */
export function fitsIn({ candidates, rungs }: Halving, rungCount = rungs.length): number {
  let [running, fits] = [candidates.length, 0];
  for (const folds of rungs.slice(0, rungCount)) {
    fits += running * folds.length;
    running = survivorsOf(running);
  }
  return fits;
}

export interface Halved {
  /** The winner first, then the others by how far they got. */
  candidates: Candidate[];
  /** Of the first rung's holdouts, by the candidate that did best on them. */
  firstPredictions: Float64Array[];
}

export async function halve(
  halving: Halving,
  job: Omit<SearchJob, "folds" | "strategy" | "keepsPredictions">,
  control: SearchControl,
): Promise<Halved> {
  const { candidates, shared, rungs, patience } = halving;
  const share = (rungCount: number) => fitsIn(halving, rungCount) / fitsIn(halving);
  const ranked = candidates.map((params) => ({
    params,
    folds: [] as Candidate["folds"],
    mean: null as Candidate["mean"],
    stops: [] as number[],
  }));
  const beats = (a: number | null, b: number | null) =>
    a !== null && (b === null || isBetter(job.metric, a, b));

  let running = ranked.length;
  let firstPredictions: Float64Array[] = [];
  for (const [rung, folds] of rungs.entries()) {
    const field = ranked.slice(0, running);
    const strategy = listedTrials(field.map(({ params }) => ({ ...params, ...shared })));
    const search = new Search({
      ...job,
      folds,
      strategy,
      patience,
      keepsPredictions: rung === 0,
    });
    await search.run({
      ...control,
      onProgress: (fraction) => control.onProgress(share(rung) + fraction * (share(rung + 1) - share(rung))),
    });
    if (rung === 0) firstPredictions = search.bestPredictions;
    for (const [place, { result, rounds = [] }] of search.trials.entries()) {
      const candidate = field[place];
      candidate.folds.push(...result!.folds);
      candidate.stops.push(...rounds);
      candidate.mean = result!.error ? null : meanOfDefined(candidate.folds);
    }
    field.sort((a, b) => Number(beats(b.mean, a.mean)) - Number(beats(a.mean, b.mean)));
    ranked.splice(0, running, ...field);
    running = survivorsOf(running);
  }
  const all = ranked.map(({ stops, ...candidate }) =>
    stops.length > 0 ? { ...candidate, rounds: Math.round(mean(stops)) } : candidate,
  );
  return { candidates: all, firstPredictions };
}
