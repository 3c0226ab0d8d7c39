import {
  argumentsOf,
  columnsIn,
  Incomplete,
  nameOf,
  required,
  textLiteral,
  valuesIn,
} from "../../../components/expression/literals.ts";
import { columnField, deriving, derivingForm } from "./form.ts";

const TEXT = ["text"] as const;

const patternLiteral = (pattern: string) => textLiteral(required(pattern, "Give a pattern."));

export const extract = derivingForm({
  title: "Extract text",
  help: "The first match of a regular expression; empty where there is none.",
  blank: { column: "", pattern: "", group: "0" },
  fields: [
    columnField(TEXT),
    {
      kind: "text",
      key: "pattern",
      label: "Pattern",
      examples: [
        ["^\\w+", "First word"],
        ["\\w+$", "Last word"],
        ["-?\\d+\\.?\\d*", "First number"],
        ["(?<=\\()[^)]*", "In brackets"],
      ],
    },
    { kind: "text", key: "group", label: "Group", help: "0 is the whole match, and 1 its first bracket." },
  ],
  suggest: ({ column }) => `${column}_part`,
  expression({ column, pattern, group }) {
    const written = `regexp_extract(${nameOf(column)}, ${patternLiteral(pattern)}, ${group.trim()})`;
    if (!/^\d+$/.test(group.trim())) throw new Incomplete("A group is a whole number, from 0.");
    return written;
  },
  guess(tree) {
    const [pattern, group] = valuesIn(tree);
    return [{ column: columnsIn(tree)[0], pattern, group }];
  },
});

export const replace = derivingForm({
  title: "Replace text",
  help: "Replaces every match of a regular expression.",
  blank: { column: "", pattern: "", replacement: "" },
  fields: [
    columnField(TEXT),
    {
      kind: "text",
      key: "pattern",
      label: "Pattern",
      examples: [
        ["^\\s+|\\s+$", "Outer spaces"],
        ["[^\\d.-]", "All but the number"],
        ["\\p{Punct}", "Punctuation"],
      ],
    },
    {
      kind: "text",
      key: "replacement",
      label: "Replace with",
      placeholder: "Nothing",
      help: "$1 is the first bracket's match. Write \\$ for a dollar sign.",
    },
  ],
  suggest: ({ column }) => column,
  expression: ({ column, pattern, replacement }) =>
    `regexp_replace(${nameOf(column)}, ${patternLiteral(pattern)}, ${textLiteral(replacement)})`,
  guess(tree) {
    const [pattern, replacement] = valuesIn(tree);
    return [{ column: columnsIn(tree)[0], pattern, replacement }];
  },
});

export interface Merge {
  levels: string[];
  into: string;
}

export interface MergeValues {
  column: string;
  merges: Merge[];
  output: string;
}

export const BLANK_MERGE: Merge = { levels: [], into: "" };

export const merge = {
  title: "Merge levels",
  help: "Gives several spellings of a value one name.",
  ...deriving<MergeValues>(
    { column: "", merges: [BLANK_MERGE], output: "" },
    {
      suggest: ({ column }) => column,
      expression({ column, merges }) {
        const name = nameOf(column);
        const branches = merges.flatMap(({ levels, into }) =>
          levels
            .filter((level) => level !== required(into, "Give the name to merge into."))
            .map((level) => `WHEN ${textLiteral(level)} THEN ${textLiteral(into)}`),
        );
        return `CASE ${name} ${required(branches.join(" "), "Tick the levels to merge, and give their new name.")} ELSE ${name} END`;
      },
      guess(tree) {
        const values = argumentsOf(tree).slice(1, -1).flatMap(valuesIn);
        const merges: Merge[] = [];
        for (let at = 0; at + 1 < values.length; at += 2) {
          if (merges.at(-1)?.into !== values[at + 1]) merges.push({ levels: [], into: values[at + 1] });
          merges[merges.length - 1].levels.push(values[at]);
        }
        return [{ column: columnsIn(tree)[0], merges }];
      },
    },
  ),
};
