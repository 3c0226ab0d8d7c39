import type { Coefficient } from "../models/learner.ts";
import { formatAmount } from "./format.ts";

/** Sized by the effect of one deviation, so that columns in different units compare. The largest comes first. */
export const coefficientBars = (coefficients: readonly Coefficient[], { withClass = false } = {}) =>
  coefficients
    .map(({ column, level, class: label, value, deviation }) => ({
      name: (level === undefined ? column : `${column} = ${level}`) + (withClass ? `, for ${label}` : ""),
      size: value * deviation,
      text: formatAmount(value),
    }))
    .sort((a, b) => Math.abs(b.size) - Math.abs(a.size));
