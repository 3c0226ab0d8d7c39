/** The source for delimited text. */
import { likelyContentSize, type Content } from "../bytes.ts";
import { columnNames } from "../column-names.ts";
import { refuseOtherText } from "../format.ts";
import type { Source, SourceRequest } from "../source.ts";
import { decoderFor, TextFile } from "../text.ts";
import { findTable, type Sample } from "./dialect.ts";
import { COMMENT, isBlank, isSound } from "../layout/fit.ts";
import { layoutNotices } from "../layout/notices.ts";
import type { Findings } from "../layout/left-out.ts";
import { rowRules } from "../layout/row-sorter.ts";
import { piecesOfText } from "./rows.ts";

/** A sample grows until it shows rows of values, or at least has enough lines. */
const SAMPLE_CHARACTERS = { first: 1 << 16, withoutValues: 1 << 20, most: 1 << 24 };
const LEAST_ROWS = 20;

/** Whole lines from the start, on which the layout and the first guesses rest. */
export async function sampleOf(text: TextFile, size = SAMPLE_CHARACTERS.first) {
  const decode = decoderFor("utf-8", true);
  let sample = "";
  for await (const chunk of text.chunks()) if ((sample += decode(chunk)).length > size) break;
  const isWhole = sample.length <= size;
  const end = Math.max(sample.lastIndexOf("\n", size), sample.lastIndexOf("\r", size)) + 1 || size;
  return { text: isWhole ? sample : sample.slice(0, end), isWhole };
}

/** Weka's ARFF names its columns above the data. */
function withDeclaredNames(sample: Sample, { options }: SourceRequest) {
  const [above] = /^(?:\s|%.*\n)*@relation\b[^]*?\n@data\b/i.exec(sample.text.replaceAll("\r", "")) ?? [];
  if (!above || options.titleLines !== undefined) return undefined;
  const titleLines = above.split("\n").length;
  const table = findTable(sample, { options: { ...options, titleLines, header: false } });
  const header = [...above.matchAll(/^\s*@attribute\s+(?:(['"])(.*?)\1|(\S+))/gim)].map(
    (name) => name[2] ?? name[3],
  );
  return { ...table, layout: { ...table.layout, header, width: header.length } };
}

async function tableAtStart(text: TextFile, request: SourceRequest) {
  const { first, withoutValues, most } = SAMPLE_CHARACTERS;
  for (let size = first; ; size *= size < withoutValues ? 16 : 2) {
    const sample = await sampleOf(text, size);
    refuseOtherText(sample.text);
    const mayGrow = !sample.isWhole && size < most;
    if (mayGrow && sample.text.split(/\r\n?|\n/).length < LEAST_ROWS + (request.options.titleLines ?? 0))
      continue;
    const table = withDeclaredNames(sample, request) ?? findTable(sample, request);
    const { typed, width, rows } = table.layout;
    const isEven = width > 1 && table.even > 0.9 && !COMMENT.test(rows[0][0]);
    if (!mayGrow || size >= withoutValues || (table.rowCount >= LEAST_ROWS && (typed.length > 0 || isEven)))
      return table;
  }
}

export async function openText(content: Content, request: SourceRequest): Promise<Source> {
  const text = new TextFile(content, request.options.encoding, request.scoring?.trained.encoding);
  const { separators, records, lineOf, layout } = await tableAtStart(text, request);
  const { header, width, start, rowNames } = layout;
  const { delimiter, quotes } = separators;
  const size = (await likelyContentSize(content)) / (text.encoding?.startsWith("utf-16") ? 2 : 1);
  const format = { ...separators, ...rowRules(records, layout, request), above: lineOf(start) };
  const table = {
    records: records.slice(0, start + 1),
    lineOf,
    layout,
    hasSingleQuotes: quotes === "single",
  };
  const found: Findings = { tally: {} };
  return {
    header,
    names: columnNames(header, width),
    firstRows: records
      .slice(start)
      .filter((cells) => !isBlank(cells) && (format.keepsAll || isSound(cells, layout))),
    size,
    pieces: (pieceRequest) => piecesOfText(text, size, format, pieceRequest, found),
    dialect: () => ({
      delimiter,
      encoding: text.encoding ?? "utf-8",
      header: header !== undefined,
      ...(quotes !== undefined && { quotes }),
      ...(rowNames !== undefined && { rowNames }),
    }),
    notices: () => [...text.notices(), ...layoutNotices(table, found, request.options)],
  };
}
