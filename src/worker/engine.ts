import type { Host } from "../platform/host.ts";
import { benchmarkCalls } from "./calls/benchmark.ts";
import { decisionCalls } from "./calls/decisions.ts";
import { discoveryCalls } from "./calls/discovery.ts";
import { experimentCalls } from "./calls/experiments.ts";
import { explainCalls } from "./calls/explain.ts";
import { exploreCalls } from "./calls/explore.ts";
import { exportCalls } from "./calls/exports.ts";
import { forecastCalls } from "./calls/forecasts.ts";
import { modelCalls } from "./calls/models.ts";
import { prepareCalls } from "./calls/prepare.ts";
import { projectCalls } from "./calls/projects.ts";
import { relatedCalls } from "./calls/related.ts";
import { runCalls } from "./calls/runs.ts";
import { savedRunCalls } from "./calls/saved-runs.ts";
import { scoringCalls } from "./calls/scoring.ts";
import { sqlCalls } from "./calls/sql.ts";
import { tableCalls } from "./calls/tables.ts";
import { EngineState } from "./engine-state.ts";

/**
 * Bad input rejects with an error whose message is written for the user, and changes nothing.
 * Callbacks may be plain functions: the client carries them across.
 */
export type Engine = ReturnType<typeof createEngine>;

export function createEngine(host: Host) {
  const state = new EngineState(host);
  return {
    ...tableCalls(state),
    ...prepareCalls(state),
    ...relatedCalls(state),
    ...explainCalls(state),
    ...exploreCalls(state),
    ...exportCalls(state),
    ...runCalls(state),
    ...forecastCalls(state),
    ...discoveryCalls(state),
    ...savedRunCalls(state),
    ...modelCalls(state),
    ...scoringCalls(state),
    ...benchmarkCalls(state),
    ...decisionCalls(state),
    ...experimentCalls(state),
    ...projectCalls(state),
    ...sqlCalls(state),
  };
}
