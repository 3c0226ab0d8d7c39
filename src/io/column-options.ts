/** The reading options that may go column by column, each with the key that a column's reading has for it. */
export const COLUMN_OPTIONS = [
  ["types", "type"],
  ["missing", "missing"],
  ["alsoMissing", "alsoMissing"],
  ["dayFirst", "dayFirst"],
  ["decimal", "decimal"],
  ["yearFirst", "yearFirst"],
  ["earliestYear", "earliestYear"],
  ["localTime", "localTime"],
  ["tidyText", "tidyText"],
] as const;
