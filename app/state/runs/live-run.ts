/** Folds a run's events into what the page shows of it. */
import type { Report } from "../../../src/experiment/results/report.ts";
import type { Evaluation } from "../../../src/explain/evaluation.ts";
import type { LossPoint } from "../../../src/models/learner.ts";
import type { ProjectRun } from "../../../src/storage/project.ts";
import type { TrainEvent } from "../../../src/worker/api.ts";

/** Its thresholds are asked for apart, so that a slider does not redraw all of its results. */
export interface Run extends Omit<ProjectRun, "started" | "results" | "thresholds"> {
  id: string;
  started: Date;
  /** The engine does not hold its rows and models. The report and the charts remain. */
  released?: boolean;
  /** It has only the models that have finished so far. */
  isGoing?: boolean;
  report: Report;
  /** By name, for the models that are done. */
  evaluations: ReadonlyMap<string, Evaluation>;
}

export interface LossCurve {
  fit: string;
  points: LossPoint[];
}

export interface LiveRun {
  /** Of the run in the project. */
  key: string;
  /** In the engine. */
  id?: string;
  report?: Report;
  /** As it stood when its latest model finished, so that the results are not redrawn for every trial. */
  run?: Run;
  fraction: number;
  /** The model being fitted. */
  model?: string;
  /** By model. */
  losses: ReadonlyMap<string, LossCurve>;
}

export const notStarted = (key: string): LiveRun => ({ key, fraction: 0, losses: new Map() });

export function applyEvent(live: LiveRun, event: TrainEvent): LiveRun {
  switch (event.type) {
    case "checkpoint":
    case "short-of-memory":
      return live;
    case "usable":
      return { ...live, id: event.id };
    case "report":
      return { ...live, report: event.report };
    case "progress":
      return { ...live, fraction: event.fraction, model: event.model };
    case "loss": {
      const curve = live.losses.get(event.model);
      const points = curve?.fit === event.fit ? curve.points.concat(event.points) : event.points;
      return { ...live, losses: new Map(live.losses).set(event.model, { fit: event.fit, points }) };
    }
  }
}
