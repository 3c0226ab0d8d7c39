/** Whether two tables can be joined: on which key, and which is the main one. */
import { foldedName, hasWord, wordsOf } from "../../base/words.ts";
import { missingCount } from "../../table/column.ts";
import type { Table } from "../../table/table.ts";
import { distinctCount, namesKey } from "./choose.ts";
import { groupsOf, keyCount } from "./groups.ts";
import { matchesOf, type Matches } from "./join.ts";
import { matchKeys } from "./keys.ts";

export interface NamedTable {
  /** Such as its file's, without the ending. */
  name: string;
  table: Table;
}

/** As seen from the first table. */
export interface Proposal {
  on: string[];
  otherOn: string[];
  matches: Matches;
  /** Whether each has one row to a key. */
  isUnique: boolean;
  isOtherUnique: boolean;
}

type Pair = readonly [string, string];

/** Each costs a pass over both tables. */
const MOST_TRIED = 12;
const MOST_COLUMNS = 200;
const NEARLY_ALL = 0.95;

/** Tables of different things, rather than parts or versions of one, by their headings. */
export function areDifferent(first: readonly string[], second: readonly string[]): boolean {
  const known = new Set(first.map(foldedName));
  const shared = second.filter((name) => known.has(foldedName(name))).length;
  const [fewer, more] = [Math.min(first.length, second.length), Math.max(first.length, second.length)];
  return shared < fewer && 2 * shared <= Math.max(more, 3) && (shared < fewer - 1 || shared <= 2);
}

/** Undefined where no row matches. */
async function tried(
  first: Table,
  second: Table,
  pairs: Pair[],
  signal?: AbortSignal,
): Promise<Proposal | undefined> {
  const columns = pairs.map(([name, other]) => ({
    name,
    main: first.column(name),
    other: second.column(other),
  }));
  const matches = matchesOf(await matchKeys(columns, { spelling: "merged", signal }));
  if (matches.matched === 0) return undefined;
  async function isUnique(side: "main" | "other") {
    const own = columns.map((pair) => ({ name: pair.name, main: pair[side], other: pair[side] }));
    const groups = await groupsOf(await matchKeys(own, { spelling: "exact", signal }));
    return keyCount(groups) >= NEARLY_ALL * Math.max(2, groups.rows.length);
  }
  return {
    on: pairs.map(([name]) => name),
    otherOn: pairs.map(([, other]) => other),
    matches,
    isUnique: await isUnique("main"),
    isOtherUnique: await isUnique("other"),
  };
}

/** As `customer_id` does to the `id` of `customers`. */
const refersTo = (name: string, target: string, { name: table }: NamedTable) =>
  /^(id|key|code|no|number|name)$/.test(foldedName(target)) &&
  wordsOf(table)
    .split(" ")
    .some((word) => word.length > 2 && foldedName(name).startsWith(word.replace(/(ie|e)?s$/, "")));

const REFERENCE = 4;
const SAME_NAME = 3;

/** How much two headings suggest one key; below 0, not at all. */
function affinity([name, other]: Pair, first: NamedTable, second: NamedTable): number {
  const types = [first.table.typeOf(name), second.table.typeOf(other)];
  if (types.includes("datetime") && types[0] !== types[1]) return -1;
  if (refersTo(name, other, second) || refersTo(other, name, first)) return REFERENCE;
  // Any two tables may number their rows.
  if (foldedName(name) === foldedName(other)) return foldedName(name) === "id" ? 2 : SAME_NAME;
  if (namesKey(name) && namesKey(other)) return 1;
  return types.includes("integer") && !(types.includes("text") && (namesKey(name) || namesKey(other)))
    ? -1
    : 0;
}

const matchedShares = ({ matches }: Proposal) => [
  matches.matched / matches.rows,
  matches.otherMatched / matches.otherRows,
];

export async function proposeKey(first: NamedTable, second: NamedTable, signal?: AbortSignal) {
  const keyable = ({ table }: NamedTable) =>
    table.names.slice(0, MOST_COLUMNS).filter((name) => !["number", "boolean"].includes(table.typeOf(name)));
  const rank = (pair: Pair) => affinity(pair, first, second);
  const isDate = ([name]: Pair) => first.table.typeOf(name) === "datetime";
  const pairs = keyable(first)
    .flatMap((name) => keyable(second).map((other): Pair => [name, other]))
    .filter((pair) => rank(pair) >= 0)
    .sort((a, b) => rank(b) - rank(a) || Number(isDate(a)) - Number(isDate(b)));
  const namesakes = pairs.filter((pair) => rank(pair) === SAME_NAME).slice(0, 4);
  const twos = namesakes.flatMap((pair, at) => namesakes.slice(at + 1).map((other) => [pair, other]));
  const [likely, unlikely] = [
    pairs.filter((pair) => rank(pair) > 1),
    pairs.filter((pair) => rank(pair) <= 1),
  ];
  const keys = [
    ...likely.slice(0, MOST_TRIED).map((pair) => [pair]),
    ...twos,
    ...(namesakes.length > 2 ? [namesakes] : []),
    ...unlikely.slice(0, MOST_TRIED).map((pair) => [pair]),
  ];

  // Such as a customer's, between their monthly rows and their orders.
  let repeatedInBoth: Proposal | undefined;
  for (const key of keys) {
    const proposal = await tried(first.table, second.table, key, signal);
    if (!proposal) continue;
    const [share, otherShare] = matchedShares(proposal);
    const isNamedSo = key.length === 1 && rank(key[0]) >= SAME_NAME && !isDate(key[0]);
    if (isNamedSo && namesKey(key[0][0])) repeatedInBoth ??= proposal;
    // The rows that refer to a key nearly all find it. Dates that never repeat prove little beside a named key.
    const found = Math.max(proposal.isUnique ? otherShare : 0, proposal.isOtherUnique ? share : 0);
    const isWeak = key.length === 1 && (isDate(key[0]) || rank(key[0]) < SAME_NAME);
    if (found >= (isNamedSo ? 0.2 : 0.7) && !(isWeak && repeatedInBoth)) return proposal;
  }
  return repeatedInBoth;
}

export function reversed({ on, otherOn, matches, isUnique, isOtherUnique }: Proposal): Proposal {
  const { rows, matched, otherRows, otherMatched } = matches;
  return {
    on: otherOn,
    otherOn: on,
    matches: {
      rows: otherRows,
      matched: otherMatched,
      filled: otherMatched,
      otherRows: rows,
      otherMatched: matched,
    },
    isUnique: isOtherUnique,
    isOtherUnique: isUnique,
  };
}

const namesLabel = hasWord(
  "target|label|class|y|outcome|response|responded|churn|churned|default|defaulted|fraud|converted|returned|late",
);
/** With fewer, a table is more likely a list of shops or products than rows to learn from. */
const LEAST_MAIN_ROWS = 200;

function labelSigns({ name, table }: NamedTable): number {
  const last = table.column(table.names.at(-1)!);
  const endsInFlag = distinctCount(last) === 2 && missingCount(last) === 0;
  return (
    4 * Number(hasWord("train|training")(name)) +
    2 * Number(table.names.some(namesLabel)) +
    Number(endsInFlag)
  );
}

/** Whether the first table is the likelier to have a row for each prediction. */
export function isMainOf(
  first: NamedTable,
  second: NamedTable,
  { isUnique, isOtherUnique }: Proposal,
): boolean {
  // Labels are best joined to their features, as new rows come without them.
  if (isUnique && isOtherUnique) return first.table.names.length >= second.table.names.length;
  const standing = (own: NamedTable, hasOneRow: boolean) =>
    labelSigns(own) + (hasOneRow ? (own.table.rowCount < LEAST_MAIN_ROWS ? -1.5 : 0.5) : 0);
  const lead = standing(first, isUnique) - standing(second, isOtherUnique);
  return lead === 0 ? first.table.rowCount <= second.table.rowCount : lead > 0;
}
