/** A group's name, and its traits in words. */
import { formatter, spelt, withMinus } from "../base/digits.ts";
import type { OddRow, Trait } from "./report.ts";

const [short, whole] = [formatter({ maximumSignificantDigits: 3 }), formatter({ maximumFractionDigits: 0 })];

/** About three digits, but a year stays a year. */
export function roughly(value: number, isTime?: boolean): string {
  const size = Math.abs(value);
  if (isTime) return spelt(value, true);
  if (size >= 1e15 || (size > 0 && size < 1e-6)) return withMinus(value.toExponential(2));
  return withMinus(size >= 1e4 ? whole(value) : size >= 100 ? value.toFixed(0) : short(value));
}

export const shareInWords = (share: number) =>
  share > 0 && share < 0.005 ? "<1%" : `${Math.round(100 * share)}%`;

/** "52,300 against 31,000". */
export function comparison({ level, isTime, value, overall }: Trait): string {
  const text = (amount: number) => (level === undefined ? roughly(amount, isTime) : shareInWords(amount));
  return `${text(value)} against ${text(overall)}`;
}

/** `group` counts from 0. */
export const groupName = (names: readonly string[] | undefined, group: number) =>
  names?.[group]?.trim() || `Group ${group + 1}`;

export const reasonsInWords = ({ reasons }: OddRow) =>
  reasons.map(({ column, value, usual }) => `${column} is ${value} (usually ${usual})`).join("; ");

/** One for each group; undefined where none was given. */
export function namesOf(given: readonly string[] | undefined, count: number): string[] | undefined {
  const isNamed = given?.slice(0, count).some((name) => name.trim());
  return isNamed ? Array.from({ length: count }, (_, group) => groupName(given, group)) : undefined;
}
