/** The one boundary between the page and the engine. Tables and models stay in the worker, known here by id. */

export type { DiscoveryReview, OpenDiscovery } from "./calls/discovery.ts";
export type { ChartAnswer } from "./calls/explore.ts";
export type { ForecastReview, OpenForecast } from "./calls/forecasts.ts";
export type { ModelSummary } from "./calls/models.ts";
export type { PreparedSummary, StepFailure } from "./calls/prepare.ts";
export type { ProjectSummary } from "./calls/projects.ts";
export type { TabReview, TrainEvent } from "./calls/runs.ts";
export type { Scored } from "./calls/scoring.ts";
export type { SqlResult, SqlSource } from "./calls/sql.ts";
export type { Arranged, DownloadChoice, RowWindow } from "./calls/tables.ts";
export type { TableSummary } from "./engine-state.ts";
export type { Engine } from "./engine.ts";
