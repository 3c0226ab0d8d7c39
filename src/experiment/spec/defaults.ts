/** What an experiment's absent keys mean. Apart from the schema, so that the page can show them without Zod. */
export const DEFAULT_SEED = 1234;
export const DEFAULT_TEST_FRACTION = 0.25;
export const DEFAULT_FOLDS = 5;
/** What a forecast's rows can be put together into. */
export const PERIOD_NAMES = ["hour", "day", "week", "month", "quarter", "year"] as const;
