/** Missing in any column. */
const CERTAIN = ["NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "NULL", "null", "\\N", "?"];

/** Missing among numbers, dates and booleans, but possibly a real level among text. */
const DOUBTFUL = [
  ...[
    "na",
    "n.a.",
    "N.A.",
    "nan",
    "NAN",
    "NaT",
    "Null",
    "(null)",
    "nil",
    "None",
    "none",
    "missing",
    "Missing",
  ],
  ...["-", "--", "–", "—", ".", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!"],
];

export const MISSING_AMONG_VALUES = [...CERTAIN, ...DOUBTFUL];
const spellings = new Set(MISSING_AMONG_VALUES);

export function isMissingSpelling(cell: string): boolean {
  return spellings.has(cell);
}

/** Among two-letter codes, NA is Namibia or North America. */
export function missingAmongText(levels: readonly string[]): string[] {
  const others = levels.filter((level) => level !== "" && !spellings.has(level));
  const codes = others.filter((level) => /^[A-Z]{2}$/.test(level));
  return CERTAIN.filter((spelling) => spelling !== "NA" || codes.length <= others.length / 2);
}
