/** A change to the experiment that one click makes. It is plain data, so that it crosses threads and can be stored. */
export interface Remedy {
  label: string;
  /** Reading options to set. One that goes column by column keeps its other columns. */
  read?: Record<string, unknown>;
  /** Items for the start of the experiment's lists, by key, such as `prepare`. */
  prepend?: Record<string, unknown[]>;
  /** Items for the end of its lists, such as `prepare` or `exclude`. */
  append?: Record<string, unknown[]>;
  /** Keys of the experiment to replace. `null` puts one back to its default. */
  set?: Record<string, unknown>;
}

/** Something the user should know. Codes are stable; wording is not. */
export interface Notice {
  code: string;
  message: string;
  column?: string;
  remedies?: Remedy[];
}
