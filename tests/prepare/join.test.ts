import { describe, expect, test } from "vitest";
import { readTable } from "../../src/io/read-table.ts";
import { applySteps } from "../../src/prepare/apply.ts";
import { followNames } from "../../src/prepare/follow-names.ts";
import { relativesOf } from "../../src/prepare/lineage.ts";
import { areDifferent, isMainOf, proposeKey } from "../../src/prepare/related/propose.ts";
import { requireSummarisable } from "../../src/prepare/related/summarise.ts";
import { cellsByName } from "../support/cells.ts";
import { seeded } from "../support/random.ts";
import { EVERY_SUMMARY, gappyCsv, gappyTables, shopCsvs } from "../support/related.ts";
import { tableOf } from "../support/tables.ts";

const read = async (csv) => (typeof csv === "string" ? (await readTable(new Blob([csv]))).table : csv);
const csv = (...lines) => `${lines.join("\n")}\n`;

async function prepared(main, tables, steps, signal) {
  const related = new Map();
  for (const [name, table] of Object.entries(tables)) related.set(name, await read(table));
  const result = await applySteps((await read(main)).withRelated(related), steps, { seed: 1, signal });
  return { ...result, cells: cellsByName(result.table) };
}

const join = (main, other, keys = {}) =>
  prepared(main, { t: other }, [{ step: "join", table: "t", on: ["id"], ...keys }]);

/** `EVERY_SUMMARY` of some rows of the other table, which are in the order that counts. */
function naiveSummaries(rows, now) {
  const present = (at) => rows.map((row) => row[at]).filter((cell) => cell !== null);
  const [days, xs, colours] = [
    present(2).map((text) => Date.parse(text) / 864e5),
    present(3).map(Number),
    present(4),
  ];
  const of = (values, summary) => (values.length > 0 ? summary(...values) : null);
  const sum = (...values) => values.reduce((a, b) => a + b);
  const times = (colour) => colours.filter((other) => other === colour).length;
  const last = rows.at(-1)?.[3] ?? null;
  return {
    count: rows.length,
    filled: xs.length,
    sum: of(xs, sum),
    mean: of(xs, (...all) => sum(...all) / all.length),
    min: of(xs, Math.min),
    max: of(xs, Math.max),
    last: last && Number(last),
    recency: of(days, (...all) => Date.parse(now) / 864e5 - Math.max(...all)),
    span: of(days, (...all) => Math.max(...all) - Math.min(...all)),
    commonest: colours.toSorted().sort((a, b) => times(b) - times(a))[0] ?? null,
    distinct: rows.length > 0 ? new Set(colours).size : null,
  };
}

const summariesIn = ({ cells }) =>
  cells.count.map((_, row) => Object.fromEntries(EVERY_SUMMARY.map(({ name }) => [name, cells[name][row]])));
const latestOf = (rows) =>
  rows
    .map((row) => row[2] ?? "")
    .sort()
    .at(-1);
const gappyJoin = (main, other, keys) =>
  join(gappyCsv("main", main), gappyCsv("other", other), {
    on: ["k", "part"],
    columns: EVERY_SUMMARY,
    ...keys,
  });

describe.each([1, 2, 3, 4, 5])("against a naive twin, seed %i", (seed) => {
  const { main, other } = gappyTables(seed);
  const ofKey = ([k, part]) => other.filter((row) => k && part && row[0] === k && row[1] === part);
  const timed = { time: "now", otherTime: "then" };

  test("without a time", async () => {
    const expected = main.map((row) => naiveSummaries(ofKey(row), latestOf(other)));
    expect(summariesIn(await gappyJoin(main, other, { time: false }))).toEqual(expected);
  });

  test("with a time", async () => {
    const earlier = (row) => ofKey(row).filter(([, , then]) => then && row[2] && then < row[2]);
    const expected = main.map((row) =>
      naiveSummaries(
        earlier(row).sort((a, b) => a[2].localeCompare(b[2])),
        row[2],
      ),
    );
    expect(summariesIn(await gappyJoin(main, other, timed))).toEqual(expected);
  });

  test("a group", async () => {
    const step = { step: "group", by: ["k", "part"], columns: EVERY_SUMMARY };
    const keys = [...new Set(other.map((row) => `${row[0]} ${row[1]}`))];
    const expected = keys.map((key) =>
      naiveSummaries(
        other.filter((row) => `${row[0]} ${row[1]}` === key),
        latestOf(other),
      ),
    );
    expect(summariesIn(await prepared(gappyCsv("other", other), {}, [step]))).toEqual(expected);
  });

  test("a silent step keeps the rows, and no row at or after their time changes them", async () => {
    const [random, cut] = [seeded(seed), "2024-01-07"];
    const early = main.filter(([, , now]) => now && now <= cut);
    const changed = other.flatMap((row) =>
      row[2] >= cut
        ? Array(random.integer(3)).fill([`k${random.integer(8)}`, "1", row[2], "999.5", "pink"])
        : [row],
    );
    const [before, after] = await Promise.all(
      [other, changed].map((rows) => gappyJoin(early, rows, { columns: undefined })),
    );
    expect(before.cells.row).toEqual([...early.keys()]);
    expect(Math.max(...before.cells.t_count)).toBeGreaterThan(1);
    const names = before.table.names.filter((name) => !name.startsWith("t_row"));
    expect(cellsByName(after.table.select(names))).toEqual(cellsByName(before.table.select(names)));
  });
});

describe("a silent step", () => {
  test("looks up one row to a key, and never takes a name that is or was in use", async () => {
    const main = csv("id,Size,gone,town", "1,5,a,x", "2,6,b,y", "3,7,c,z");
    const other = csv("id,size,gone,town,kind", "2,60,B,y,big", "1,50,A,x,small");
    const steps = [
      { step: "drop", columns: ["gone"] },
      { step: "join", table: "t", on: ["id"] },
    ];
    expect((await prepared(main, { t: other }, steps)).cells).toEqual({
      id: [1, 2, 3],
      Size: [5, 6, 7],
      town: ["x", "y", "z"],
      t_size: [50, 60, null],
      t_gone: ["A", "B", null],
      kind: ["small", "big", null],
    });
  });

  test("summarises several rows, and what it settles gives the same columns of other data", async () => {
    const main = csv("id", "a", "b");
    const first = await join(
      main,
      csv("id,day,paid,shop", "a,2024-01-01,2,x", "a,2024-01-04,4,x", "c,2024-01-09,1,y"),
    );
    expect(first.cells).toEqual({
      id: ["a", "b"],
      t_count: [2, 0],
      t_day_recency: [5, null],
      t_day_span: [3, null],
      t_paid_sum: [6, null],
      t_paid_mean: [3, null],
      t_paid_min: [2, null],
      t_paid_max: [4, null],
      t_shop_commonest: ["x", null],
      t_shop_distinct: [1, null],
    });
    const again = await prepared(main, { t: csv("id,day,paid,shop", "b,2024-02-01,7,y") }, first.settled);
    expect([again.table.names, again.cells.t_paid_sum]).toEqual([first.table.names, [null, 7]]);
    expect(again.settled).toEqual(first.settled);
  });

  test("makes no summary of a copy of the main table's column, such as its label", async () => {
    const { table } = await join(csv("id,won", "a,1", "b,0"), csv("id,won", "a,1", "a,1", "b,0"));
    expect(table.names).toEqual(["id", "won", "t_count"]);
  });

  test("nor of a copy in a lookup with a stray repeated key", async () => {
    const rows = Array.from({ length: 40 }, (_, id) => `${id},${id % 2}`);
    const { cells } = await join(csv("id,y", ...rows), csv("id,y", "5,0", ...rows));
    expect(Object.keys(cells)).toEqual(["id", "y", "t_count"]);
  });

  test("a settled lookup refuses a key whose rows differ", async () => {
    const { settled } = await join(csv("id", "a"), csv("id,x", "a,1", "b,2"));
    await expect(prepared(csv("id", "a"), { t: csv("id,x", "a,1", "a,2") }, settled)).rejects.toThrow(
      '"x" should have one value for each key, but has several for "a"',
    );
  });

  test("joins on a column that a join added", async () => {
    const tables = { shops: csv("id,town", "1,x", "2,y"), towns: csv("name,people", "x,100", "y,200") };
    const steps = [
      { step: "join", table: "shops", on: ["id"] },
      { step: "join", table: "towns", on: ["town"], otherOn: ["name"] },
    ];
    expect((await prepared(csv("id", "2", "1", "3"), tables, steps)).cells.people).toEqual([200, 100, null]);
  });

  test("a group keeps what is the same within each, and summarises the rest", async () => {
    const { cells, table } = await prepared(csv("id,won,x", "b,yes,1", "a,no,2", "b,yes,5"), {}, [
      { step: "group", by: ["id"] },
    ]);
    expect(cells).toMatchObject({ id: ["b", "a"], won: [true, false], count: [2, 1], x_mean: [3, 2] });
    expect([...table.sourceRows]).toEqual([0, 1]);
  });
});

describe("keys", () => {
  const found = async (main, other) =>
    (await join(tableOf({ id: main }), tableOf({ id: other, x: other.map((_, at) => at) }))).cells.x;

  test.each([
    ["a number and text", [7, 8, null], ["x", "007", "8.0"], [1, 2, null]],
    ["text and a number", ["007", "x", null], [null, 7], [1, null, null]],
    ["case and spaces", [" AB  c", "d"], ["ab c", "D"], [0, 1]],
    ["only where one fits", ["ab", "Ab", "CD"], ["AB", "ab", "cd"], [1, null, 2]],
    ["every digit of a long one", ["12345678901234567891"], ["12345678901234567890"], [null]],
  ])("%s", async (_, main, other, expected) => expect(await found(main, other)).toEqual(expected));

  test("summaries merge spellings, unless the main table tells them apart", async () => {
    const other = tableOf({ id: ["aB", "aB", "AB"] });
    expect((await join(tableOf({ id: ["ab", "c"] }), other)).cells.t_count).toEqual([3, 0]);
    expect((await join(tableOf({ id: ["aB", "Ab"] }), other)).cells.t_count).toEqual([2, 0]);
  });

  test("matches are counted, and few are a notice", async () => {
    const { notices } = await join(csv("id", "1", "2", "3"), csv("id,x", "3,1", "4,1", "5,1"));
    expect(notices).toMatchObject([
      { code: "few-matches", message: expect.stringContaining("1 of 3 rows match") },
    ]);
  });

  test("what is lacking is named", async () => {
    await expect(join(csv("id", "1"), csv("ids,x", "1,2"))).rejects.toThrow(
      'In "t": There is no column "id". Did you mean "ids"?',
    );
    await expect(join(csv("key", "1"), csv("id,x", "1,2"))).rejects.toThrow(
      'In the main table: There is no column "id"',
    );
    await expect(join(csv("id", "1"), csv("id", "1"), { table: "u" })).rejects.toThrow("--table u=FILE");
  });
});

describe("times", () => {
  const events = csv("id,date,x", "a,2024-01-01,1", "a,2024-01-05,2", "a,2024-01-09,4");

  test.each([
    ["a date on both sides", csv("id,as_of", "a,2024-01-05", "a,2024-01-06"), [1, 3]],
    [
      "a day's rows may be later than its noon",
      csv("id,at", "a,2024-01-05 12:00", "a,2024-01-06 00:30"),
      [1, 3],
    ],
    ["the earlier of two dates", csv("id,shipped,ordered", "a,2024-02-01,2024-01-02"), [1]],
    ["a birthday or a sign-up is no time", csv("id,dob,signup_date", "a,1990-01-01,2023-12-01"), [7]],
    ["nor is a date that only some have", csv("id,cancelled", "a,2024-02-02", "a,", "a,"), [7, 7, 7]],
    ["unless the rows go on after it", csv("id,seen", "a,2024-01-02", "a,", "a,"), [1, null, null]],
  ])("%s", async (_, main, sums) => expect((await join(main, events)).cells.t_x_sum).toEqual(sums));

  test("a date that all of a key's rows share does not say when they happened", async () => {
    const other = csv("id,alta,dia,x", "a,2023-01-01,2024-01-01,1", "a,2023-01-01,2024-01-09,2");
    expect((await join(csv("id,corte", "a,2024-01-05"), other)).cells.t_x_sum).toEqual([1]);
  });

  test("dates written as digits are times under any heading, and are refused against real ones", async () => {
    const other = csv("id,tag,x", "a,20240101,1", "a,20240109,2");
    const { cells } = await join(csv("id,stichtag", "a,20240105"), other);
    expect([cells.t_x_sum, cells.t_tag_recency]).toEqual([[1], undefined]);
    const seconds = csv("id,timestamp", "a,1704067200", "a,1704967200");
    await expect(join(csv("id,date", "a,2024-01-05"), seconds)).rejects.toThrow("seems to hold dates");
    await expect(join(csv("id,stichtag", "a,2024-01-05"), other)).rejects.toThrow(
      '"tag" seems to hold dates',
    );
  });

  test("events that have lost their times of day do not count on the row's own day", async () => {
    const settled = { time: "at", otherTime: "on", byDay: false };
    const other = csv("id,on,x", "a,2024-01-01,1", "a,2024-01-02,2");
    expect((await join(csv("id,at", "a,2024-01-02 09:00:00"), other, settled)).cells.t_x_sum).toEqual([1]);
  });

  test("a counter of periods is one", async () => {
    const { cells } = await join(csv("id,week", "a,2", "a,3"), csv("id,week,x", "a,1,1", "a,2,2", "a,3,4"));
    expect([cells.t_x_sum, cells.t_x_last]).toEqual([
      [1, 3],
      [1, 2],
    ]);
  });

  const orders = csv("id,date", "a,2024-01-05", "b,2024-01-05");
  test.each([
    ["signup_date", [1, 2]],
    ["birthday", [1, 2]],
    ["expires", [1, 2]],
    ["refund_date", [1, null]],
  ])("one row to a key, dated by %s", async (name, expected) => {
    const { cells } = await join(orders, csv(`id,${name},x`, "a,2024-01-01,1", "b,2024-01-09,2"));
    expect(cells.x).toEqual(expected);
  });

  test("a table that is keyed by the day is about that day", async () => {
    const main = csv("date,x", "2024-12-25 09:30,1", "2024-12-27 10:00,2");
    const { cells } = await join(main, csv("date,holiday", "2024-12-25,Christmas", "2025-01-01,New Year"), {
      on: ["date"],
    });
    expect(cells.holiday).toEqual(["Christmas", null]);
  });
});

describe("lineage", () => {
  const settle = async () => (await join(csv("id,y", "a,1"), csv("id,x,z", "a,1,2", "a,3,4"))).settled;

  test("a summary is related to those of its column and to its key, and to no other", async () => {
    const steps = await settle();
    expect(relativesOf("t_x_sum", steps, ["id", "y"])).toEqual(["t_x_mean", "t_x_min", "t_x_max"]);
    expect(relativesOf("y", steps, ["id", "y"])).toEqual([]);
    expect(relativesOf("id", steps, ["id", "y"])).toHaveLength(9);
  });

  test("a key that is renamed above the join is still the key", async () => {
    const old = await settle();
    const { steps } = followNames(old, [{ step: "rename", column: "id", to: "who" }, ...old], ["id", "y"]);
    expect(steps[1]).toMatchObject({ on: ["who"], otherOn: ["id"] });
  });
});

test("a Stop gets through, and a table past the limit is refused", async () => {
  const many = tableOf({ id: Array.from({ length: 200_000 }, (_, row) => row % 1000) });
  const stop = new AbortController();
  const joining = prepared(many, { t: many }, [{ step: "join", table: "t", on: ["id"] }], stop.signal);
  setImmediate(() => stop.abort(new Error("stopped")));
  await expect(joining).rejects.toThrow("stopped");
  expect(() => requireSummarisable([10, 50_000_001], 1)).toThrow("at most 50,000,000 rows");
});

describe("a proposal", () => {
  const lines = (header, size, row) => csv(header, ...Array.from({ length: size }, (_, at) => row(at)));
  async function proposed(tables) {
    const [first, second] = await Promise.all(
      Object.entries(tables).map(async ([name, text]) => ({ name, table: await read(text) })),
    );
    const key = await proposeKey(first, second);
    return key && [(isMainOf(first, second, key) ? first : second).name, key.on, key.otherOn];
  }

  test("takes the labelled table for the main one, in either order", async () => {
    const { customers, orders } = shopCsvs(50);
    for (const tables of [
      { customers, orders },
      { orders, customers },
    ])
      expect(await proposed(tables)).toEqual(["customers", ["customer_id"], ["customer_id"]]);
  });

  test("prefers a reference to the row numbers of both", async () => {
    const shops = lines("id,size", 10, (at) => `${at},${at * 7.5}`);
    const sales = lines("id,shop_id,sold", 60, (at) => `${at},${at % 10},${at * 1.5}`);
    expect(await proposed({ shops, sales })).toEqual(["sales", ["id"], ["shop_id"]]);
  });

  test("finds a key of two columns, and none between strangers", async () => {
    const sales = lines("store,week,dept,sold", 60, (at) => `${at % 3},${at % 10},${at >> 5},${at}.5`);
    const weather = lines("store,week,heat", 30, (at) => `${at % 3},${at % 10},${at}.5`);
    expect((await proposed({ sales, weather }))[1]).toEqual(["store", "week"]);
    expect(await proposed({ sales, people: lines("name,age", 30, (at) => `p${at},${at}`) })).toBeUndefined();
  });

  test("is not made for a test file or a new version", () => {
    expect(areDifferent(["id", "response"], ["id", "date", "amount"])).toBe(true);
    expect(areDifferent(["id", "x", "y"], ["id", "x"])).toBe(false);
    expect(areDifferent(["id", "x", "z", "y"], ["id", "x", "z", "why"])).toBe(false);
  });
});
