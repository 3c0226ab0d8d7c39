/** Synthetic rows with a column for every encoder, and rows to score that sit on every edge of a model. */
import { factorsOf } from "../../src/features/encoder.ts";
import { membersOf } from "../../src/pipeline/pipeline.ts";
import { takeRows } from "../../src/table/column.ts";
import { Table } from "../../src/table/table.ts";
import { seeded } from "../support/random.ts";
import { csvOf } from "../support/runs.ts";

export const FEATURES = [
  "x",
  "stamp",
  "when",
  "colour",
  "slot",
  "shop",
  "doors",
  "zip",
  "member",
  "paid",
  "day",
];

export function trainingCsv(rowCount, seed = 1) {
  const random = seeded(seed);
  const rows = Array.from({ length: rowCount }, () => {
    const [x, stamp, time] = [random.normal(), random.integer(4), 1.6e12 + random.integer(4e7) * 1000];
    const [colour, slot, shop, doors, zip, member, paid, day] = [4, 3, 70, 3, 5, 2, 2, 3].map(random.integer);
    const date = new Date(time);
    const season = (date.getUTCMonth() % 2) + (date.getUTCDay() % 3) + date.getUTCHours() / 12;
    const amount =
      x * colour +
      stamp +
      season +
      (shop % 3) +
      slot * doors +
      (zip % 2) +
      member -
      paid +
      day +
      random.normal();
    const cells = [
      x,
      1700000000 + 60 * stamp,
      date.toISOString(),
      // "a:b" with "c" crosses to the same level as "a" with "b:c".
      random.uniform() < 0.03 ? `odd ${random.integer(9)}` : ["a", "a:b", "grün 🌲", "(rare)"][colour],
      ["c", "b:c", "12:30"][slot],
      `shop ${shop}`,
      [0, 2.5, -4][doors],
      1000 + zip,
      ["No", "Yes"][member],
      ["false", "true"][paid],
      `2020-01-0${day + 1} 10:30:00.25`,
    ].map((cell) => (random.uniform() < 0.04 ? null : String(cell)));
    return [
      ...cells,
      amount.toFixed(3),
      amount > 7 ? "yes" : "no",
      amount < 6 ? "small" : amount < 9 ? "medium" : "large",
    ];
  });
  return csvOf([...FEATURES, "amount", "won", "size"], rows);
}

/** The value and the float64 on each side of it. */
export function withNeighbours(value) {
  if (value === 0) return [-Number.MIN_VALUE, -0, 0, Number.MIN_VALUE];
  const [bits] = new BigInt64Array(Float64Array.of(value).buffer);
  return Array.from(new Float64Array(BigInt64Array.of(bits - 1n, bits, bits + 1n).buffer));
}

function edgesOf(pipeline, input) {
  return membersOf(pipeline).flatMap(({ pipeline: { encoders, model } }) =>
    encoders.flatMap((encoder, index) => [
      ...(encoder.kind === "number" && encoder.input === input ? (model.binning?.[index].edges ?? []) : []),
      ...factorsOf(encoder).flatMap((factor) => (factor.input === input ? (factor.edges ?? []) : [])),
    ]),
  );
}

/** The table's rows, then copies in which one cell is missing, unseen, infinite, on an edge or next to one. */
export function withAwkwardRows(pipeline, table) {
  const changes = pipeline.features.flatMap(({ name }, input) => {
    const { type, levels } = table.column(name);
    const edges = [...new Set(edgesOf(pipeline, input))].map((edge) =>
      type === "datetime" ? edge * 1000 : edge,
    );
    const odd = { text: [-1, levels?.length], boolean: [NaN], datetime: [NaN, 1.5e12] }[type] ?? [
      NaN,
      Infinity,
      -Infinity,
      -0,
      7.25,
    ];
    return [...odd, ...odd, ...edges.flatMap(withNeighbours)].map((value) => ({ name, value }));
  });
  const rows = Int32Array.from({ length: table.rowCount + changes.length }, (_, row) => row % table.rowCount);
  const columns = new Map(
    pipeline.features.map(({ name }) => {
      const column = takeRows(table.column(name), rows);
      return [
        name,
        column.type === "text" ? { ...column, levels: [...column.levels, "never seen"] } : column,
      ];
    }),
  );
  changes.forEach(({ name, value }, at) => {
    const { codes, values } = columns.get(name);
    (codes ?? values)[table.rowCount + at] = value;
  });
  return Table.of(rows.length, [...columns]);
}
