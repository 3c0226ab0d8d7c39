/** The declarations that the page may run: plain data and small pure functions, with nothing of the engine behind them. */
export { extent } from "../base/extent.ts";
export { isBetter, METRICS } from "../metrics/names.ts";
export { DISCOVERY_TASKS, hasTarget, isDiscovery, supervisedTask, TASK_NAMES, TASKS } from "../base/task.ts";
export {
  DESCRIPTIONS,
  FAMILIES,
  isBlend,
  kindsFor,
  parameterProblem,
  resolveParams,
} from "../models/catalogue.ts";
export { LIMITS } from "../base/limits.ts";
export { messageOf, orNothing } from "../base/errors.ts";
export { isKeyed, isSame, withOptions } from "../base/plain-data.ts";
export { byteSize, count, formulaName, quoteList } from "../base/words.ts";
export {
  DEFAULT_FOLDS,
  DEFAULT_SEED,
  DEFAULT_TEST_FRACTION,
  PERIOD_NAMES,
} from "../experiment/spec/defaults.ts";
export { DEFAULT_EFFORT, isAutomatic } from "../experiment/spec/effort.ts";
export { asksForAmount, lossParams } from "../experiment/spec/loss.ts";
export { QUANTILE, type LossChoice } from "../models/loss-parameters.ts";
export { DEFAULT_THRESHOLD } from "../metrics/classification.ts";
export { quotedName } from "../expression/columns.ts";
export { FUNCTION_LIST } from "../expression/function-list.ts";
export { parse as parseExpression } from "../expression/parse.ts";
export { nodesOf } from "../expression/syntax.ts";
export {
  BUCKETS_PREFIX,
  bucketsParameter,
  ENCODING_PARAMETERS,
  ENCODING_PREFIX,
  encodingParameter,
  encodingParams,
} from "../models/encoding-parameters.ts";
export { SIZES } from "../benchmark/sizes.ts";
export { comparisonCells, comparisonMarkdown, SOFTWARE_WARNING } from "../benchmark/table.ts";
export { bundle } from "../io/archive/bundle.ts";
export { COLUMN_OPTIONS } from "../io/column-options.ts";
