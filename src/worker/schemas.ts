/** The declarations that the page may run: plain data and small pure functions, with nothing of the engine behind them. */
export { isBetter, METRIC_NAMES, METRICS } from "../metrics/names.ts";
export { LEARNERS, modernModel, parameterProblem, resolveParams } from "../models/catalogue.ts";
export { MODEL_KINDS } from "../models/parameters.ts";
