/** Successive halving: every candidate gets a fold or two, and only the better ones get more. */
import { isBetter } from "../metrics/names.ts";
import { mean } from "../metrics/regression.ts";
import { meanOfDefined } from "../metrics/score.ts";
import type { Params } from "../models/parameters.ts";
import type { Halving } from "../models/recipe.ts";
import { Search, type SearchControl, type SearchJob } from "./search.ts";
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

/** It keeps what is finished, so it can stop after the probes and go on later. */
export class Halver {
  private readonly searches: Search[] = [];

  constructor(
    private readonly halving: Halving,
    private readonly job: Omit<SearchJob, "folds" | "strategy" | "keepsPredictions">,
  ) {}

  private searchOn(rung: number, field: readonly Params[]): Search {
    const { shared, rungs, patience, probeCount = 1 } = this.halving;
    const trials = field.map((params) => ({ ...params, ...shared }));
    const stages = [() => trials.slice(0, rung === 0 ? probeCount : 0), () => trials];
    return (this.searches[rung] ??= new Search({
      ...this.job,
      folds: rungs[rung],
      strategy: { stages, trialCount: trials.length },
      patience,
      keepsPredictions: rung === 0,
    }));
  }

  /** With `probesOnly`, the first candidates get the first rung, and no more is done. */
  async run(control: SearchControl, probesOnly: boolean): Promise<Halved> {
    const { halving, job } = this;
    const share = (rungCount: number) => fitsIn(halving, rungCount) / fitsIn(halving);
    let ranked = halving.candidates.map((params) => ({
      params,
      folds: [] as Candidate["folds"],
      mean: null as Candidate["mean"],
      stops: [] as number[],
    }));
    const beats = (a: number | null, b: number | null) =>
      a !== null && (b === null || isBetter(job.metric, a, b));

    let running = ranked.length;
    for (let rung = 0; rung < (probesOnly ? 1 : halving.rungs.length); rung++) {
      const search = this.searchOn(
        rung,
        ranked.slice(0, running).map(({ params }) => params),
      );
      const onProgress = (fraction: number) =>
        control.onProgress(share(rung) + fraction * (share(rung + 1) - share(rung)));
      await search.run({ ...control, onProgress }, probesOnly ? 1 : Infinity);
      const field = search.trials.map(({ result, rounds = [] }, place) => {
        const { params, stops } = ranked[place];
        const folds = [...ranked[place].folds, ...result!.folds];
        return {
          params,
          folds,
          stops: [...stops, ...rounds],
          mean: result!.error ? null : meanOfDefined(folds),
        };
      });
      field.sort((a, b) => Number(beats(b.mean, a.mean)) - Number(beats(a.mean, b.mean)));
      ranked = [...field, ...ranked.slice(running)];
      running = survivorsOf(running);
    }
    const candidates = ranked.map(({ stops, ...candidate }) =>
      stops.length > 0 ? { ...candidate, rounds: Math.round(mean(stops)) } : candidate,
    );
    return { candidates, firstPredictions: this.searches[0].bestPredictions };
  }
}
