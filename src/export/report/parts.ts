/** The report's building blocks. */
import { count } from "../../base/words.ts";
import { extent } from "../../present/axes.ts";
import { markup, type Content } from "./markup.ts";

export const section = (title: string, ...body: Content[]) =>
  markup`<section aria-label="${title}"><h2>${title}</h2>\n${body}</section>\n`;

export const paragraph = (text: Content) => markup`<p>${text}</p>\n`;
export const note = (text: Content) => markup`<p class="note">${text}</p>\n`;

export const notShown = (all: number, shown: number, noun: string, plural?: string) =>
  all > shown && note(`Not shown: ${count(all - shown, noun, plural)}.`);

export const figure = (title: string, caption: Content, body: Content, { wide = false } = {}) =>
  markup`<figure class="${wide ? "wide" : "half"}"><figcaption><h3>${title}</h3>${note(caption)}</figcaption>${body}</figure>`;

export const figures = (...items: Content[]) => markup`<div class="figures">${items}</div>\n`;

export const facts = (entries: [name: string, value: Content][]) =>
  markup`<dl>${entries.map(([name, value]) => markup`<div><dt>${name}</dt><dd>${value}</dd></div>\n`)}</dl>\n`;

export const dot = (colour: string) => markup`<i class="dot" style="background:${colour}"></i>`;

export const legend = (entries: { label: string; colour: string }[]) =>
  markup`<ul class="legend">${entries.map(({ label, colour }) => markup`<li>${dot(colour)}${label}</li>`)}</ul>`;

export type Heading = string | { label: string; look: "number" | "bar" };
export const numeric = (label: string): Heading => ({ label, look: "number" });

/** Each row's first cell names it. */
export function table(label: string, headings: Heading[], rows: Content[][]) {
  const columns = headings.map((heading) =>
    typeof heading === "string" ? { label: heading, look: "text" } : heading,
  );
  const head = columns.map(({ label, look }) => markup`<th class="${look}">${label}</th>`);
  const body = rows.map(
    ([name, ...cells]) =>
      markup`<tr><th scope="row">${name}</th>${cells.map((cell, at) => markup`<td class="${columns[at + 1].look}">${cell}</td>`)}</tr>\n`,
  );
  return markup`<table class="rows" aria-label="${label}"><thead><tr>${head}</tr></thead>\n<tbody>${body}</tbody></table>\n`;
}

export interface Bar {
  name: string;
  size: number;
  text: Content;
}

/** Bars go either way from zero. `labels` head the names, the bars and the figures. */
export function barTable(title: string, labels: [string, string, string], bars: Bar[], colour: string) {
  const [least, most] = extent([0, ...bars.map(({ size }) => size)]);
  const percent = (length: number) => ((100 * length) / (most - least || 1)).toFixed(1);
  const bar = (size: number) =>
    markup`<i style="margin-left:${percent(Math.min(0, size) - least)}%;width:${percent(Math.abs(size))}%;background:${colour}"></i>`;
  return table(
    title,
    [labels[0], { label: labels[1], look: "bar" }, numeric(labels[2])],
    bars.map(({ name, size, text }) => [name, bar(size), text]),
  );
}

/** For charts, which must fit a page. Long names often differ only at their ends, so the middle goes. */
export function shortened(text: string, most = 60): string {
  const characters = [...text];
  if (characters.length <= most) return text;
  const end = Math.floor(most / 3);
  return [...characters.slice(0, most - end - 1), "…", ...characters.slice(-end)].join("");
}

interface Side {
  label: string;
  values: readonly string[];
}

export interface Shaded {
  text: string;
  /** From 0 to 1. */
  strength: number;
  outlined?: boolean;
}

const MOST_ROOMY_COLUMNS = 12;

export function matrix(
  title: string,
  { rows, columns }: { rows: Side; columns: Side },
  colour: string,
  cellAt: (row: number, column: number) => Shaded,
) {
  const isDense = columns.values.length > MOST_ROOMY_COLUMNS;
  const name = (value: string) => shortened(value, isDense ? 18 : 40);
  const isTurned = isDense && columns.values.some((value) => value.length > 2);
  const hasLongLabel = rows.label.length > 10 || rows.values.some((value) => value.length > 10);
  const isSmall = rows.values.length <= 2 && columns.values.length <= 2;
  const cell = ({ text, strength, outlined }: Shaded) =>
    markup`<td${outlined && markup` class="outlined"`} style="--tint:${Math.round(62 * strength)}%">${text}</td>`;
  const body = rows.values.map(
    (value, row) =>
      markup`<tr><th scope="row">${name(value)}</th>${columns.values.map((_, column) => cell(cellAt(row, column)))}</tr>\n`,
  );
  return markup`<table class="matrix${isDense && " dense"}${isTurned && " turned"}${hasLongLabel && " labelled"}${isSmall && " small"}" aria-label="${title}" style="--colour:${colour}">
<thead><tr><th rowspan="2" class="side">${rows.label}</th><th colspan="${columns.values.length}" class="top">${columns.label}</th></tr>
<tr>${columns.values.map((value) => markup`<th><span>${name(value)}</span></th>`)}</tr></thead>
<tbody>${body}</tbody></table>`;
}
