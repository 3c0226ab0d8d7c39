/** The parts of an expression that Spark refuses, or gives other values for. */
import { quote } from "../../base/words.ts";
import { resolveColumn } from "../../expression/columns.ts";
import { COMPARISONS } from "../../expression/compare.ts";
import { evaluate, ExpressionError } from "../../expression/evaluate.ts";
import { FUNCTION_LIST } from "../../expression/function-list.ts";
import { parse } from "../../expression/parse.ts";
import { nodesOf, type Node } from "../../expression/syntax.ts";
import type { Column } from "../../table/column.ts";
import type { Table } from "../../table/table.ts";

/** An argument. `column` has no rows, and is undefined for a word such as HOUR. */
interface Operand {
  text: string;
  isLiteral: boolean;
  /** A column that an earlier step made of dates without a time. */
  isDateColumn: boolean;
  column?: Column;
}

type Quirk = [names: string[], applies: (args: Operand[], name: string) => boolean, words: string];

const is = (type: Column["type"]) => (operand?: Operand) => operand?.column?.type === type;
const [isText, isWhole, isFraction] = [is("text"), is("integer"), is("number")];
const isNumber = (operand: Operand) => isWhole(operand) || isFraction(operand);
const isWorded = ({ column }: Operand) => column?.type === "boolean" && !/^true$/i.test(column.spellings[1]);
const isTime = is("datetime");
const isComputed = (operand?: Operand) => operand?.isLiteral === false;

const mixesTruthAndText = (args: Operand[]) => args.some(is("boolean")) && args.some(isText);

const ofText = FUNCTION_LIST.filter(({ group }) => group === "Text" || group === "Patterns");
const TO_TEXT = [...ofText.map(({ name }) => name), "||", "string", "varchar", "char"];
const TO_NUMBER = "int integer bigint long smallint short tinyint byte double float decimal".split(" ");
const hasDateColumn = (args: Operand[]) => args.some(({ isDateColumn }) => isDateColumn);
const AS_DATE = "Spark has a date without a time. Wrap the column in timestamp().";
const AS_BOOLEAN = "Spark has true and false in place of the file's words. Set the column's type to text.";

const QUIRKS: Quirk[] = [
  [["rand", "randn"], () => true, "Spark draws other random numbers."],
  [TO_TEXT, (args) => args.some(isWorded), AS_BOOLEAN],
  [[...TO_TEXT, ...TO_NUMBER], hasDateColumn, AS_DATE],
  [["coalesce", "nvl", "if", "nvl2"], (args) => hasDateColumn(args) && args.some(isText), AS_DATE],
  [
    ["in"],
    (args) => args.some(isTime) && args.some((arg) => isText(arg) && isComputed(arg)),
    "Spark compares as text. Wrap the text in timestamp().",
  ],
  [["timestamp"], ([value]) => is("boolean")(value), "Spark takes true for a microsecond."],
  [["boolean"], ([value]) => isTime(value), "Spark gives NULL for a date without a time."],
  [["locate"], ([, , from]) => isComputed(from), "Spark gives 0 where the position is missing."],
  [["in", "coalesce", "nvl"], mixesTruthAndText, AS_BOOLEAN],
  [["if", "nvl2"], ([, ...branches]) => mixesTruthAndText(branches), AS_BOOLEAN],
  [
    ["in"],
    (args) => args.some(is("boolean")) && args.some(isNumber),
    "Spark refuses true or false beside numbers.",
  ],
  [
    [...COMPARISONS, "<=>", "between", "in", "nullif"],
    (args) => args.some((arg) => isText(arg) && isComputed(arg)) && args.some(isNumber),
    "Spark may drop the text's fraction, or compare as text. Wrap the text in double().",
  ],
  [
    ["+", "-", "*", "/", "%", "mod", "pmod"],
    (args) => args.some(isFraction) && args.every((arg) => arg.isLiteral || isWhole(arg)),
    "Spark computes in decimals, so the last digits may differ.",
  ],
  [
    ["*"],
    (args) =>
      args.every(isWhole) &&
      args.some(({ text }) => Number(text) >= 1e6) &&
      !args.some(({ text }) => /^bigint\(/i.test(text)),
    "Spark's 32-bit whole numbers, such as a year(), may overflow. Wrap one in bigint().",
  ],
  [["timestampadd"], ([, , time]) => isText(time), "Spark may give text. Wrap the text in timestamp()."],
  [["div"], (args) => !args.every(isWhole), "Spark refuses all but whole numbers. Write bigint(a / b)."],
  [["round", "bround"], ([, places]) => isComputed(places), "Spark refuses places that are not a constant."],
  [["if"], ([condition]) => isText(condition), "Spark refuses text as a condition. Wrap it in boolean()."],
  [
    ["timestamp_seconds", "timestamp_millis"],
    ([amount]) => isText(amount),
    "Spark refuses text. Wrap it in bigint().",
  ],
  [["timestamp_millis"], ([amount]) => isFraction(amount), "Spark refuses a fraction. Wrap it in bigint()."],
  [
    ["date_add", "date_sub", "+", "-"],
    ([date, days], name) => (isTime(date) || (isText(date) && name.startsWith("date"))) && isComputed(days),
    "Spark refuses a column of days until it is wrapped in int().",
  ],
  [
    ["unix_timestamp"],
    (args) => args.length === 1 && isText(args[0]),
    "Spark reads only yyyy-MM-dd HH:mm:ss. Wrap the text in timestamp().",
  ],
];

const MAIN_NAMES = new Map(
  FUNCTION_LIST.flatMap(({ name, aliases }) => aliases.map((alias) => [alias, name])),
);

/** `table` has the columns that the expression sees, and needs no rows. */
export function quirksOf(source: string, table: Table, dateColumns: ReadonlySet<string>): string[] {
  const textOf = ({ start, end }: Node) => source.slice(start, end);
  const operandOf = (node: Node): Operand => {
    const isLiteral = nodesOf(node).every(({ kind }) => kind !== "column");
    const operand = { text: textOf(node), isLiteral, isDateColumn: false };
    try {
      const isDateColumn =
        node.kind === "column" && dateColumns.has(resolveColumn(node, source, table.names));
      return { ...operand, isDateColumn, column: evaluate(operand.text, table) };
    } catch (error) {
      if (error instanceof ExpressionError) return operand;
      throw error;
    }
  };
  return nodesOf(parse(source)).flatMap((node) => {
    if (!("args" in node) || node.kind === "case") return [];
    const name = node.kind === "cast" ? node.type.split("(")[0] : (MAIN_NAMES.get(node.name) ?? node.name);
    const quirks = QUIRKS.filter(([names]) => names.includes(name));
    const args = quirks.length > 0 ? node.args.map(operandOf) : [];
    return quirks.flatMap(([, applies, words]) =>
      applies(args, name) ? `In ${quote(textOf(node))}, ${words}` : [],
    );
  });
}
