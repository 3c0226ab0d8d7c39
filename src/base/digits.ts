/** How a score is written, in a sentence as in a table. */

// Making a formatter costs far more than using one.
export const formatter = (options?: Intl.NumberFormatOptions) =>
  new Intl.NumberFormat("en-US", options).format;
export const fixed = [0, 1, 2, 3, 4].map((digits) =>
  formatter({ minimumFractionDigits: digits, maximumFractionDigits: digits }),
);

/** A true minus sign, and none on a number that rounds to zero. */
export const withMinus = (text: string) => text.replace(/^-(?=.*[1-9])/, "−").replace(/^-/, "");

/** About five digits. A spread takes its decimals from the score that it is `like`. */
export function formatScore(score: number | null | undefined, like = score): string {
  if (score === null || score === undefined) return "n/a";
  const size = Math.abs(like ?? score);
  if (size > 0 && size < 0.001) return withMinus(score.toExponential(2));
  return withMinus(fixed[Math.max(0, 4 - Math.floor(Math.log10(Math.max(1, size))))](score));
}

/** Six digits, or the day of a time in seconds since 1970. */
export function spelt(value: number, isTime?: boolean): string {
  const day = isTime && new Date(value * 1000).toJSON()?.slice(0, 10);
  return day || String(Number(value.toPrecision(6)));
}
