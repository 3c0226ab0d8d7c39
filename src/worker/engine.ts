import type { Host } from "../platform/host.ts";
import type { Engine } from "./api.ts";
import { benchmarkCalls } from "./calls/benchmark.ts";
import { decisionCalls } from "./calls/decisions.ts";
import { experimentCalls } from "./calls/experiments.ts";
import { explainCalls } from "./calls/explain.ts";
import { exploreCalls } from "./calls/explore.ts";
import { modelCalls } from "./calls/models.ts";
import { prepareCalls } from "./calls/prepare.ts";
import { projectCalls } from "./calls/projects.ts";
import { reportCalls } from "./calls/report.ts";
import { runCalls } from "./calls/runs.ts";
import { savedRunCalls } from "./calls/saved-runs.ts";
import { scoringCalls } from "./calls/scoring.ts";
import { sparkCalls } from "./calls/spark.ts";
import { sqlCalls } from "./calls/sql.ts";
import { tableCalls } from "./calls/tables.ts";
import { Desk } from "./desk.ts";

export function createEngine(host: Host): Engine {
  const desk = new Desk(host);
  return {
    ...tableCalls(desk),
    ...prepareCalls(desk),
    ...explainCalls(desk),
    ...exploreCalls(desk),
    ...reportCalls(desk),
    ...runCalls(desk),
    ...savedRunCalls(desk),
    ...modelCalls(desk),
    ...scoringCalls(desk),
    ...benchmarkCalls(desk),
    ...decisionCalls(desk),
    ...experimentCalls(desk),
    ...projectCalls,
    ...sparkCalls(desk),
    ...sqlCalls(desk),
  };
}
