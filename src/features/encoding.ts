/** The settings of the fitted steps. */
export interface Encoding {
  /** How a linear model's number columns are scaled before the penalty sees them. */
  scale: "none" | "standard" | "minMax";
  /** Leave out each category's rarest level from a linear model, as Spark's OneHotEncoder does. */
  dropLast: boolean;
}

export const DEFAULT_ENCODING: Encoding = { scale: "none", dropLast: false };
