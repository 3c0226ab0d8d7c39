/** The report's building blocks. */
import { count } from "../../base/words.ts";
import { markup, type Content } from "./markup.ts";
import { STYLES } from "./styles.ts";

export const page = (title: string, sections: Content) =>
  markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · Tabfit report</title>
${STYLES}
</head>
<body><main>
${sections}
</main></body>
</html>
`.source;

export const section = (title: string, ...body: Content[]) =>
  markup`<section aria-label="${title}"><h2>${title}</h2>\n${body}</section>\n`;

export const paragraph = (text: Content) => markup`<p>${text}</p>\n`;
export const note = (text: Content) => markup`<p class="note">${text}</p>\n`;

export const notShown = (all: number, shown: number, noun: string) =>
  all > shown && note(`Not shown: ${count(all - shown, noun)}.`);

export const facts = (entries: [name: string, value: Content][]) =>
  markup`<dl>${entries.map(([name, value]) => markup`<div><dt>${name}</dt><dd>${value}</dd></div>\n`)}</dl>\n`;

export const dot = (colour: string) => markup`<i class="dot" style="background:${colour}"></i>`;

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
