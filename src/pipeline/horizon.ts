/** Scored rows that lie further ahead than the model was tested. */
import { spelt } from "../base/digits.ts";
import { indicesWhere } from "../base/arrays.ts";
import { count, quote } from "../base/words.ts";
import { numbersOf } from "../features/from-table.ts";
import type { Table } from "../table/table.ts";
import { NO_ROWS, OddRows } from "./odd-rows.ts";
import type { Horizon } from "./provenance.ts";

/** Months and years differ in length, and a period seldom ends on the day. */
const LEEWAY = 1.15;

const DAY = 86_400;
const UNITS = [
  ["year", 365.25 * DAY],
  ["month", 30.44 * DAY],
  ["day", DAY],
  ["hour", 3600],
  ["minute", 60],
] as const;

function spanText(span: number, { isDate, monthColumn }: Horizon): string {
  if (monthColumn !== undefined) return count(Math.round(12 * span), "month");
  if (!isDate) return spelt(span);
  const [unit, seconds] = UNITS.find(([, length]) => span >= 3 * length) ?? ["second", 1];
  return count(Math.round(span / seconds), unit);
}

function timeText(time: number, { isDate, monthColumn }: Horizon): string {
  if (monthColumn === undefined) return spelt(time, isDate);
  const months = Math.round(12 * time);
  return `${Math.floor(months / 12)}-${String((months % 12) + 1).padStart(2, "0")}`;
}

class PastHorizon extends OddRows {
  readonly code = "past-horizon";
  readonly message: string;
  readonly #horizon: Horizon;
  readonly #latest: number;

  constructor(horizon: Horizon, latest: number, rows: Int32Array, rowCount = rows.length) {
    super(horizon.column, rows, rowCount);
    this.#horizon = horizon;
    this.#latest = latest;
    const { column, last, ahead } = horizon;
    const reach = `${timeText(latest, horizon)} is ${spanText(latest - last, horizon)} past the last training row`;
    this.message = `${quote(column)} lies further ahead than the model was tested, in ${count(rowCount, "row")}: ${reach}, and the test looked ${spanText(ahead, horizon)} ahead. Expect larger errors, or train again on newer rows.`;
  }

  plus(later: this): OddRows {
    const latest = Math.max(this.#latest, later.#latest);
    return new PastHorizon(this.#horizon, latest, NO_ROWS, this.rowCount + later.rowCount);
  }
}

/** `table` has been through the horizon's steps. */
export function horizonNotices(horizon: Horizon, table: Table): OddRows[] {
  const { column, monthColumn, last, ahead } = horizon;
  const columns = (monthColumn === undefined ? [column] : [column, monthColumn]).map((name) =>
    table.column(name),
  );
  if (columns.some(({ type }) => type === "text")) return [];
  const [own, months] = columns.map(numbersOf);
  const times = months ? own.map((year, row) => year + (months[row] - 1) / 12) : own;
  const rows = indicesWhere(times.length, (row) => times[row] - last > LEEWAY * ahead);
  if (rows.length === 0) return [];
  const latest = rows.reduce((most, row) => Math.max(most, times[row]), last);
  return [new PastHorizon(horizon, latest, rows)];
}
