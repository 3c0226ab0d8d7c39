import type { ReadOptions } from "../../../src/io/read-options.ts";
import type { Dialect } from "../../../src/io/reading.ts";
import { InputField } from "../../components/fields.tsx";
import { optional, wholeNumbers } from "../../components/syntax.ts";
import { withoutUnset } from "../../state/experiment/without-unset.ts";
import { DAY_ORDERS, DECIMAL_MARKS, MissingSpellings, Override, type Choices } from "./reading-fields.tsx";

const DELIMITERS: Choices<string> = [
  [",", "Comma"],
  [";", "Semicolon"],
  ["\t", "Tab"],
  ["|", "Bar"],
  ["spaces", "Spaces"],
];

const ENCODINGS: Choices<string> = [
  ["utf-8", "UTF-8"],
  ["utf-16le", "UTF-16"],
  ["utf-16be", "UTF-16, big-endian"],
  ["windows-1252", "Western European"],
  ["windows-1250", "Central European"],
  ["windows-1251", "Cyrillic"],
  ["macintosh", "Mac Roman"],
  ["shift_jis", "Japanese (Shift JIS)"],
  ["gb18030", "Chinese (GB 18030)"],
  ["big5", "Chinese (Big5)"],
  ["euc-kr", "Korean (EUC-KR)"],
];

const HEADERS: Choices<boolean> = [
  [true, "Column names"],
  [false, "Data"],
];

const QUOTES: Choices<NonNullable<ReadOptions["quotes"]>> = [
  [true, "Double"],
  ["single", "Single"],
  ["backslash", 'Double, with \\"'],
  [false, "Plain text"],
];

const ROW_NAMES: Choices<boolean> = [
  [true, "First column"],
  [false, "Last column"],
];

const CELLS: Choices<boolean> = [[true, "As stored"]];

const COUNT = optional(wholeNumbers(0));

const delimiterProblem = (text: string) =>
  text.includes('"') ? "A quote cannot be a delimiter." : undefined;

function encodingProblem(name: string): string | undefined {
  try {
    new TextDecoder(name || undefined);
    return undefined;
  } catch {
    return "Give the name of a character set, such as iso-8859-2.";
  }
}

interface FileFieldsProps {
  read: ReadOptions;
  /** What the reader chose by itself. */
  detected: Partial<Dialect>;
  edit: (changes: ReadOptions) => void;
}

/** How text is cut into rows and cells. */
export function LayoutFields({ read, detected, edit }: FileFieldsProps) {
  return (
    <>
      <Override
        label="Delimiter"
        other={{ label: "Split at", problemOf: delimiterProblem }}
        value={read.delimiter}
        detected={detected.delimiter}
        choices={DELIMITERS}
        onChange={(delimiter) => edit({ delimiter })}
      />
      <Override
        label="Encoding"
        other={{ label: "Character set", problemOf: encodingProblem }}
        value={read.encoding}
        detected={detected.encoding}
        choices={ENCODINGS}
        onChange={(encoding) => edit({ encoding })}
      />
      <Override
        label="Quotes"
        value={read.quotes}
        detected={detected.quotes}
        choices={QUOTES}
        onChange={(quotes) => edit({ quotes })}
      />
    </>
  );
}

/** Where the table starts. */
export function HeaderFields({ read, detected, edit }: FileFieldsProps) {
  return (
    <>
      <InputField
        syntax={COUNT}
        label="Title lines"
        help="Above the table"
        placeholder="Detect"
        value={read.titleLines}
        onChange={(titleLines) => edit({ titleLines })}
      />
      <InputField
        syntax={COUNT}
        label="Skip at the top"
        help="Rows, such as units"
        placeholder="Detect"
        value={read.skipRows?.first}
        onChange={(first) => edit({ skipRows: withoutUnset({ ...read.skipRows, first }) })}
      />
      <InputField
        syntax={COUNT}
        label="Skip at the end"
        help="Rows; 0 keeps all"
        placeholder="Detect"
        value={read.skipRows?.last}
        onChange={(last) => edit({ skipRows: withoutUnset({ ...read.skipRows, last }) })}
      />
      <Override
        label="First line"
        value={read.header}
        detected={detected.header}
        choices={HEADERS}
        onChange={(header) => edit({ header })}
      />
      {(read.rowNames ?? detected.rowNames) !== undefined && (
        <Override
          label="No heading over"
          value={read.rowNames}
          detected={detected.rowNames}
          choices={ROW_NAMES}
          onChange={(rowNames) => edit({ rowNames })}
        />
      )}
    </>
  );
}

export function SheetFields({ read, edit }: FileFieldsProps) {
  return (
    <Override
      label="Formatted cells"
      unset="As shown"
      value={read.asStored}
      choices={CELLS}
      onChange={(asStored) => edit({ asStored })}
    />
  );
}

/** How the cells of every column are spelt. */
export function TableFields({ read, detected, edit }: FileFieldsProps) {
  const isMissingByColumn = [read.missing, read.alsoMissing].some(
    (option) => option && !Array.isArray(option),
  );
  const forAll = (option: ReadOptions["missing"]) => (Array.isArray(option) ? option : undefined);
  return (
    <>
      <Override<ReadOptions["decimal"]>
        label="Decimal mark"
        value={read.decimal}
        detected={detected.decimal}
        choices={DECIMAL_MARKS}
        onChange={(decimal) => edit({ decimal })}
      />
      <Override<ReadOptions["dayFirst"]>
        label="Dates"
        value={read.dayFirst}
        choices={DAY_ORDERS}
        onChange={(dayFirst) => edit({ dayFirst })}
      />
      <MissingSpellings
        label="Missing values"
        onlyLabel="Only these and blanks"
        placeholder={isMissingByColumn ? "Set one by one" : "More, such as -200"}
        value={{ missing: forAll(read.missing), alsoMissing: forAll(read.alsoMissing) }}
        onChange={({ missing, alsoMissing }) =>
          // What a remedy settled for one column stays.
          edit({ missing: missing ?? (forAll(read.missing) ? undefined : read.missing), alsoMissing })
        }
      />
    </>
  );
}
