/** Writes any figure of `src/present/figures` as HTML and SVG. */
import { indices } from "../../base/arrays.ts";
import { sampleOf } from "../../experiment/results/explanations.ts";
import type { Bars, Cloud, Figure, Mark, Matrix, MatrixCell, Plot } from "../../present/figures/figure.ts";
import { barPlaces, cloudLook, shortened, tint } from "../../present/figures/look.ts";
import { frameOf, shapeOf, type Shape } from "../../present/figures/shapes.ts";
import { markup, type Content, type Markup } from "./markup.ts";
import { facts, note, notShown, numeric, table } from "./parts.ts";

const [HALF_WIDTH, FULL_WIDTH, HEIGHT] = [360, 752, 250];
/** Each is an element. */
const MOST_POINTS = 1500;
const MOST_BARS = 15;
const MOST_ROOMY_COLUMNS = 12;

function svgOf({ tag, attributes, content }: Shape): Markup {
  const written = Object.entries(attributes).map(
    ([name, value]) =>
      value !== undefined && markup` ${name.replace(/[A-Z]/g, "-$&").toLowerCase()}="${value}"`,
  );
  const inside = Array.isArray(content) ? content.map(svgOf) : content;
  return markup`<${tag}${written}>${inside}</${tag}>`;
}

function sampledDots({ xs, ys, colour }: Cloud<unknown>): Mark {
  const points = Array.from(sampleOf(indices(xs.length), MOST_POINTS, 0), (at) => ({ x: xs[at], y: ys[at] }));
  return {
    kind: "dots",
    points,
    colour: typeof colour === "string" ? colour : colour(0),
    ...cloudLook(points.length),
  };
}

function plotHtml({ x, y, marks, cloud, legend = [] }: Plot<unknown>, width: number) {
  const { scales, shapes } = frameOf(x, y, width, HEIGHT);
  const drawn = [...(cloud ? [sampledDots(cloud)] : []), ...marks].map((mark) => shapeOf(mark, scales));
  const entries = legend.map(
    ({ label, colour, dashed, value }) =>
      markup`<li><i style="border-top:2px ${dashed ? "dashed" : "solid"} ${colour}"></i>${shortened(label, 40)}${value && markup` <small>${value}</small>`}</li>`,
  );
  return [
    markup`<svg viewBox="0 0 ${width} ${HEIGHT}" role="img" aria-label="${y.label} by ${x.label}">${[...shapes, ...drawn].map(svgOf)}</svg>`,
    entries.length > 0 && markup`<ul class="legend">${entries}</ul>`,
    cloud && notShown(cloud.xs.length, MOST_POINTS, "more point"),
  ];
}

function barsHtml(
  { nameLabel, barLabel = "", valueLabel, bars, colour, mostShown = MOST_BARS }: Bars<unknown>,
  title: string,
) {
  const placeOf = barPlaces(bars);
  const rows = bars.slice(0, mostShown).map((own) => {
    const { bar, whisker } = placeOf(own);
    return [
      shortened(own.name),
      markup`<i style="left:${bar.left};width:${bar.width};background:${colour}"></i>${whisker && markup`<i class="whisker" style="left:${whisker.left};width:${whisker.width}"></i>`}`,
      [own.text, own.spread && markup`<small> ± ${own.spread.text}</small>`],
    ];
  });
  return [
    table(
      title,
      [shortened(nameLabel, 40), { label: shortened(barLabel), look: "bar" }, numeric(valueLabel)],
      rows,
    ),
    notShown(bars.length, mostShown, "smaller one"),
  ];
}

function matrixHtml({ rows, columns, cells, colour }: Matrix<unknown>, title: string) {
  const isDense = columns.values.length > MOST_ROOMY_COLUMNS;
  const name = (value: string) => shortened(value, isDense ? 18 : 40);
  const isTurned = isDense && columns.values.some((value) => value.length > 2);
  const hasLongLabel = rows.label.length > 10 || rows.values.some((value) => value.length > 10);
  const isSmall = rows.values.length <= 2 && columns.values.length <= 2;
  const cell = ({ text, note, strength, outlined }: MatrixCell<unknown>) =>
    markup`<td${outlined && markup` class="outlined"`} style="background:${tint(colour, strength)}">${text}${note && markup`<small> ${note}</small>`}</td>`;
  const body = rows.values.map(
    (value, row) => markup`<tr><th scope="row">${name(value)}</th>${cells[row].map(cell)}</tr>\n`,
  );
  return markup`<table class="matrix${isDense && " dense"}${isTurned && " turned"}${hasLongLabel && " labelled"}${isSmall && " small"}" aria-label="${title}">
<thead><tr><th rowspan="2" class="side">${shortened(rows.label)}</th><th colspan="${columns.values.length}" class="top">${columns.label}</th></tr>
<tr>${columns.values.map((value) => markup`<th><span>${name(value)}</span></th>`)}</tr></thead>
<tbody>${body}</tbody></table>`;
}

function chartHtml(
  chart: NonNullable<Figure<unknown>["chart"]>,
  { title, wide }: Figure<unknown>,
): NonNullable<Content> {
  switch (chart.kind) {
    case "plot":
      return plotHtml(chart, wide ? FULL_WIDTH : HALF_WIDTH);
    case "bars":
      return barsHtml(chart, title);
    case "matrix":
      return matrixHtml(chart, title);
  }
}

function figureHtml(figure: Figure<unknown>) {
  const { title, chart, remark, wide } = figure;
  const entries = figure.facts?.map(({ label, value, note }): [string, Content] => [
    label,
    [value, note && markup`<small> ${note}</small>`],
  ]);
  return markup`<figure class="${wide ? "wide" : "half"}"><figcaption><h3>${shortened(title, 72)}</h3>${note(figure.note)}</figcaption>${[
    chart && chartHtml(chart, figure),
    entries && facts(entries),
    remark && note(remark),
  ]}</figure>`;
}

/** A figure that has nothing to show is left out: its remark is for someone who can train again. */
export const figuresHtml = (figures: (Figure<unknown> | undefined)[]) =>
  markup`<div class="figures">${figures.map((figure) => (figure?.chart || figure?.facts) && figureHtml(figure))}</div>\n`;
