/** Chooses how to read a column from its distinct cells. */
import type { Notice } from "../../base/notice.ts";
import { count, quote, quoteList } from "../../base/words.ts";
import type { ColumnType } from "../../table/column.ts";
import { parseDatetime, writtenDate } from "../../table/datetime-text.ts";
import { columnNotice } from "../option-hint.ts";
import type { ColumnChoices, ColumnReading, DecimalMark, Inference } from "../reading.ts";
import { areBooleans, booleanSpellings, isBooleanWord } from "./booleans.ts";
import { tidied } from "./cell-reader.ts";
import type { Conventions } from "./conventions.ts";
import { serialsAmongDates } from "./date-numbers.ts";
import { asDates } from "./dates.ts";
import { lossIn, mayBeMonths } from "./losses.ts";
import { MISSING_AMONG_VALUES, missingAmongText } from "./missing.ts";
import {
  bestWay,
  dressedNumber,
  isCode,
  isInfinite,
  looksLikeNumber,
  otherMark,
  plainNumber,
  unitOf,
} from "./numbers.ts";
import { strayWords, type Counted } from "./stray-words.ts";

const JUDGED_LEVELS = 2000;

/** (1) and 18- are negative amounts only among other numbers; by themselves they are labels. */
const isBareAmount = (cell: string) => /^(\(\d+\)|\d+-)$/.test(cell);
const isDay = (cell: string) =>
  writtenDate(cell)?.unit === "day" && [true, false].some((way) => !isNaN(parseDatetime(cell, way)));
const marksFor = ({ decimal }: ColumnChoices, file: Conventions) =>
  decimal ? [decimal] : [file.decimal, otherMark(file.decimal)];

/** Months and quarters are as often headings. */
export function looksLikeValue(cell: string): boolean {
  return looksLikeNumber(cell) || isDay(cell) || isBooleanWord(cell) || isInfinite(cell);
}

/** The file's other numbers make 1,360 a decimal, but a column that has no other kind may hold thousands. */
function thousandsNotices(name: string, cells: readonly string[]): Notice[] {
  const torn = cells.find((cell) => cell.includes(","));
  if (!torn || !cells.every((cell) => /^[+-]?(\d{1,3}|[1-9]\d{0,2},\d{3})$/.test(cell))) return [];
  const [decimals, thousands] = [dressedNumber(torn, ","), dressedNumber(torn, ".")];
  const advice = `In ${quote(name)}, ${quote(torn)} could have decimals or thousands. It was read as ${decimals}, like the file's other numbers; if that is wrong, set the decimal mark`;
  return [columnNotice("ambiguous-decimal", name, advice, `Read it as ${thousands}`, "decimal", ".")];
}

function asNumbers(cells: string[], base: ColumnReading, choices: ColumnChoices, file: Conventions) {
  const forced = choices.type !== undefined;
  const reads = (cell: string, mark: DecimalMark) =>
    (!Number.isNaN(dressedNumber(cell, mark)) && (forced || !isCode(cell))) || isInfinite(cell);
  const decimal = bestWay(marksFor(choices, file), cells, reads, forced);
  const needsCompany = (cell: string) => isInfinite(cell) || isBareAmount(cell);
  if (!decimal || (!forced && cells.every(needsCompany))) return undefined;
  if (!forced && mayBeMonths(cells) && cells.some((cell) => cell[0] === "0") && cells.every(writtenDate))
    return undefined;
  const dressed = cells.filter(
    (cell) => isNaN(plainNumber(cell, decimal)) && !isInfinite(cell) && reads(cell, decimal),
  );
  // Dollars and euros in one column are not one quantity.
  const units = new Set(dressed.flatMap((cell) => unitOf(cell) ?? []));
  if (units.size > 1 && !forced) return undefined;
  const loss = forced ? undefined : lossIn(base.name, cells, decimal, choices.decimal ? ";" : file.delimiter);
  if (loss?.isSure) {
    const type = cells.some((cell) => dressedNumber(cell, decimal) % 1) ? "number" : "integer";
    return { reading: base, notices: [textNotice("kept-as-text", base.name, loss.reason, type)] };
  }
  const notices: Notice[] = dressed.slice(0, 1).map((cell) => ({
    code: "number-format",
    column: base.name,
    message: `In ${quote(base.name)}, signs and separators were left out of the numbers: ${quote(cell)} is ${dressedNumber(cell, decimal)}.`,
  }));
  if (loss) {
    const advice = `${quote(base.name)} was read as numbers, though ${loss.reason}. To keep it as text, set its type`;
    notices.push(columnNotice("maybe-text", base.name, advice, "Read as text", "types", "text"));
  }
  if (decimal === "," && !choices.decimal && file.notices.length === 0)
    notices.push(...thousandsNotices(base.name, cells));
  const percent = units.has("%") && { unit: "%" as const };
  return { reading: { ...base, type: choices.type ?? "number", decimal, ...percent }, notices };
}

/** As numbers or dates after all, if only stray words are in the way. */
function despiteStrays(counted: Counted, base: ColumnReading, choices: ColumnChoices, file: Conventions) {
  const isNumber = (mark: DecimalMark) => (cell: string) =>
    !Number.isNaN(dressedNumber(cell, mark)) || isInfinite(cell);
  const [fewest] = marksFor(choices, file)
    .flatMap((mark) => strayWords(counted, isNumber(mark)) ?? [])
    .sort((a, b) => a.size - b.size);
  const strays = fewest ?? strayWords(counted, isDay) ?? strayWords(counted, (cell) => !!writtenDate(cell));
  // A number among dates may be a date too.
  if (!strays?.size || (!fewest && [...strays].some(looksLikeNumber))) return undefined;
  const cells = counted.cells.filter((cell) => !strays.has(cell));
  const typed = asNumbers(cells, base, choices, file) ?? asDates(cells, base, choices, file);
  return typed && typed.reading.type !== "text" ? { ...typed, strays } : undefined;
}

function textNotice(code: string, name: string, reason: string, type: ColumnType): Notice {
  const kind = type === "datetime" ? "dates" : "numbers";
  const advice = `${quote(name)} is text, as ${reason}. To read it as ${kind}, set its type`;
  return columnNotice(code, name, advice, `Read as ${kind}`, "types", type);
}

/** Why a column that looks like numbers or dates is text. */
function textNotices(name: string, cells: readonly string[]): Notice[] {
  const step = Math.ceil(cells.length / JUDGED_LEVELS);
  const judged = cells.filter((_, index) => index % step === 0);
  const areMost = (test: (cell: string) => boolean) => judged.filter(test).length > judged.length * 0.6;
  const [looksRight, type, kind, clash] = areMost(looksLikeNumber)
    ? ([looksLikeNumber, "number", "numbers", "decimal mark or unit"] as const)
    : ([isDay, "datetime", "dates", "order of day and month"] as const);
  if (!areMost(looksRight) || cells.every(isBareAmount)) return [];
  const others = cells.filter((cell) => !looksRight(cell));
  const code = others.length === 0 && cells.find(isCode);
  if (code)
    return [textNotice("codes-as-text", name, `a number would not keep the digits of ${quote(code)}`, type)];
  if (others.length === 0)
    return [textNotice("mixed-column", name, `no one ${clash} fits all its ${kind}`, type)];
  const reason = `among its ${kind} it has ${count(others.length, "other value")}: ${quoteList(others, 3)}`;
  return [textNotice("mixed-column", name, reason, type)];
}

function inferTidy(levels: string[], choices: ColumnChoices, file: Conventions, counts?: Int32Array) {
  const { name, type, tidyText = true, alsoMissing = [] } = choices;
  const missingOr = (usual: string[]) => [...(choices.missing ?? usual), ...alsoMissing];
  const base: ColumnReading = { name, type: "text", missing: missingOr(MISSING_AMONG_VALUES) };
  if (tidyText) base.tidyText = true;
  const absent = new Set(["", ...base.missing]);
  const cells = levels.filter((cell) => !absent.has(cell));
  const mayBe = (...types: ColumnType[]) => (type ? types.includes(type) : cells.length > 0);

  if (mayBe("boolean") && (type || areBooleans(cells))) {
    return {
      reading: { ...base, type: "boolean" as const, spellings: booleanSpellings(cells) },
      notices: [],
    };
  }
  const typed =
    (mayBe("integer", "number") && asNumbers(cells, base, choices, file)) ||
    (mayBe("datetime") && asDates(cells, base, choices, file));
  if (typed && typed.reading.type !== "text") return typed;
  const refusal = type ? [] : typed ? typed.notices : serialsAmongDates(name, cells);
  const rows = refusal ? undefined : counts?.filter((_, code) => !absent.has(levels[code]));
  const lenient = rows && despiteStrays({ cells, rows }, base, choices, file);
  if (lenient) return lenient;

  const missing = missingOr(missingAmongText(levels));
  const notices = refusal ?? textNotices(name, cells);
  if (!choices.missing && !missing.includes("NA") && levels.includes("NA")) {
    const advice = `In ${quote(name)}, "NA" was kept as a code like the others. If it means missing, list it`;
    const listed = ["NA", ...missing];
    notices.push(columnNotice("missing-kept", name, advice, 'Read "NA" as missing', "missing", listed));
  }
  return { reading: { ...base, missing }, notices };
}

/** `counts` has each cell's number of rows. Without it, no cell is taken for a stray. */
export function inferReading(
  spelt: readonly string[],
  choices: ColumnChoices,
  file: Conventions,
  counts?: Int32Array,
): Inference {
  const { name, tidyText } = choices;
  const levels = spelt.map((cell) => tidied(cell, tidyText ?? true));
  const inference: Inference = inferTidy(levels, choices, file, counts);
  const changed = tidyText ? undefined : levels.find((level, code) => level !== spelt[code].trim());
  if (changed === undefined) return inference;
  const advice = `In ${quote(name)}, cells such as ${quote(changed)} lost invisible padding or took the usual Unicode form. To keep them as they are, say so`;
  const notice = columnNotice("tidied-text", name, advice, "Keep them as they are", "tidyText", false);
  return { ...inference, notices: [...inference.notices, notice] };
}
