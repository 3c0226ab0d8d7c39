import { describe, expect, test } from "vitest";
import { periodText } from "../../src/forecast/calendar.ts";
import { readFuture } from "../../src/forecast/future-file.ts";
import { planForecast } from "../../src/forecast/plan.ts";
import { readTable } from "../../src/io/read-table.ts";
import { withRelated } from "../../src/prepare/related/tables.ts";
import { csv, dayAt, monthAt, planned, range } from "../support/forecasts.ts";
import { seeded } from "../support/random.ts";
import { experimentOf } from "../support/runs.ts";

const single = (times, header = "t,y") =>
  csv(
    header,
    times.map((time, at) => [time, 100 + ((at * at) % 17)]),
  );
const ahead = ({ calendar, series: [{ first, values }], horizon }) =>
  range(horizon, first + values.length).map((period) => periodText(calendar, period));
const codesOf = ({ notices }) => notices.map(({ code }) => code);
const valuesOf = (plan, place = 0) => [...plan.series[place].values];
const hourAt = (hours) => new Date(Date.UTC(2020, 0, 6, hours)).toISOString().slice(0, 19);

describe("the periods ahead go on as the file's do", () => {
  test.each([
    ["days", range(60).map(dayAt), ["2020-03-06", "2020-03-07"], [7]],
    [
      "weeks that end on Friday",
      range(120).map((at) => dayAt(4 + 7 * at)),
      ["2022-04-29", "2022-05-06"],
      [52],
    ],
    ["fortnights", range(20).map((at) => dayAt(14 * at)), ["2020-10-12", "2020-10-26"], []],
    [
      "weekdays",
      range(40)
        .filter((at) => at % 7 < 5)
        .map(dayAt),
      ["2020-02-17", "2020-02-18"],
      [5],
    ],
    ["months", range(30).map(monthAt), ["2017-07-01", "2017-08-01"], [12]],
    [
      "ends of months",
      range(25).map((at) => new Date(Date.UTC(2014, at + 1, 0)).toISOString().slice(0, 10)),
      ["2016-02-29", "2016-03-31"],
      [12],
    ],
    ["fiscal quarters", range(9).map((at) => monthAt(1 + 3 * at)), ["2017-05-01", "2017-08-01"], [4]],
    [
      "quarters in words",
      range(8).map((at) => `${2015 + (at >> 2)} Q${(at % 4) + 1}`),
      ["2017-01-01", "2017-04-01"],
      [4],
    ],
    [
      "months in digits",
      range(24).map((at) => monthAt(at).slice(0, 7).replace("-", "")),
      ["2017-01-01", "2017-02-01"],
      [12],
    ],
    ["years", range(20, 2000), ["2020", "2021"], []],
    ["hours", range(400).map(hourAt), ["2020-01-22T16:00:00", "2020-01-22T17:00:00"], [24, 168]],
    [
      "opening hours",
      range(24 * 28)
        .filter((at) => at % 24 >= 9 && at % 24 < 17)
        .map(hourAt),
      ["2020-02-03T09:00:00", "2020-02-03T10:00:00"],
      [8, 56],
    ],
  ])("%s", async (_, times, next, seasons) => {
    const plan = await planned(single(times), { horizon: 2 });
    expect(ahead(plan)).toEqual(next);
    expect(plan.seasons.map(Math.round)).toEqual(seasons);
    expect(valuesOf(plan)).toHaveLength(times.length);
    expect(valuesOf(plan)).not.toContain(NaN);
  });

  test("years with their months", async () => {
    const plan = await planned(
      single(
        range(30).map((at) => [2015 + Math.floor(at / 12), (at % 12) + 1]),
        "year,month,y",
      ),
      { horizon: 1 },
    );
    expect([ahead(plan), plan.settled.series]).toEqual([["2017-07-01"], []]);
  });

  test("numbered periods get the season that their values show, and noise gets none", async () => {
    const { normal } = seeded(1);
    const rows = (size) =>
      range(90, 1).map((at) => [at, 50 + size * [3, -1, 0, -2, 4, -4][at % 6] + normal()]);
    expect((await planned(csv("period,y", rows(1)))).seasons).toEqual([6]);
    expect((await planned(csv("period,y", rows(0)))).seasons).toEqual([]);
  });
});

test("the series columns are those that last, whatever the order of the rows", async () => {
  const { integer, uniform } = seeded(2);
  const rows = range(40).flatMap((week) =>
    range(6).flatMap((store) =>
      ["tea", "jam"].map((item) => [
        dayAt(7 * week),
        `r${store % 2}`,
        store,
        item,
        integer(2),
        100 + integer(900),
        1 + integer(99),
      ]),
    ),
  );
  const header = "date,region,store,item,promo,visitors,y";
  const plan = await planned(csv(header, rows));
  expect(plan.settled).toMatchObject({ time: "date", series: ["store", "item"] });
  const shuffled = await planned(
    csv(
      header,
      rows
        .map((row) => [uniform(), row])
        .sort(([a], [b]) => a - b)
        .map(([, row]) => row),
    ),
  );
  const byKey = ({ series }) => Object.fromEntries(series.map(({ key, values }) => [key, values]));
  expect(byKey(shuffled)).toEqual(byKey(plan));
});

describe("events", () => {
  const { integer } = seeded(3);
  // From a Wednesday to a Tuesday.
  const events = range(3000).map(() => [2 + integer(70), `c${integer(900)}`, 1 + integer(50)]);
  const text = csv(
    "date,customer,y",
    events.map(([day, ...rest]) => [dayAt(day), ...rest]),
  );
  const inWeeks = (valueOf) =>
    range(9, 1).map((week) =>
      events.filter(([day]) => Math.floor(day / 7) === week).reduce((sum, event) => sum + valueOf(event), 0),
    );

  test("are one series of days, and are summed to whole weeks", async () => {
    expect((await planned(text)).settled).toMatchObject({ series: [], combine: "sum" });
    const plan = await planned(text, { period: "week", horizon: 1 });
    expect(valuesOf(plan)).toEqual(inWeeks(([, , amount]) => amount));
    expect(ahead(plan)).toEqual([dayAt(70)]);
    expect(codesOf(plan).filter((code) => code === "forecast-part-period")).toHaveLength(2);
    expect(plan.settled.known).toEqual([]);
  });

  test("can be counted", async () => {
    expect(
      valuesOf(await planned(text, { period: "week", combine: "count" }, { target: "customer" })),
    ).toEqual(inWeeks(() => 1));
  });

  test("a February that ends the table is whole", async () => {
    const days = range(420, -5)
      .map((day) => [dayAt(day), 1])
      .filter(([date]) => date < "2021-03");
    expect(
      valuesOf(
        await planned(csv("t,y", [...days, ["2021-02-25", 0], ["2021-02-28", 0]]), { period: "month" }),
      ),
    ).toHaveLength(14);
  });
});

test("a lost day is unknown, a day without a sale is 0, and a repeated day is not doubled", async () => {
  const days = range(30).filter((day) => day !== 10);
  const steady = await planned(
    csv(
      "t,y",
      [...days, 20].map((day) => [dayAt(day), 100 + day]),
    ),
  );
  expect(valuesOf(steady)).toEqual(range(30).map((day) => (day === 10 ? NaN : 100 + day)));
  expect(codesOf(steady)).toEqual(["forecast-repeats", "forecast-gaps"]);
  const rare = await planned(
    csv(
      "t,y",
      days.map((day) => [dayAt(day), 1 + (day % 3)]),
    ),
  );
  expect(valuesOf(rare)[10]).toBe(0);
  const [{ set }] = rare.notices[0].remedies;
  expect(
    valuesOf(
      await planned(
        csv(
          "t,y",
          days.map((day) => [dayAt(day), 1 + (day % 3)]),
        ),
        set.forecast,
      ),
    )[10],
  ).toBeNaN();
});

test("a series that ended is left out, one that is late is kept, and one that is short is named", async () => {
  const spans = { whole: [0, 40], ended: [0, 20], late: [0, 39], short: [37, 40] };
  const text = csv(
    "t,shop,y",
    Object.entries(spans).flatMap(([shop, [from, to]]) =>
      range(to - from, from).map((at) => [monthAt(at), shop, 50 + at]),
    ),
  );
  const plan = await planned(text, { series: ["shop"] });
  expect(
    plan.series.map(({ key, first, values }) => [...key, periodText(plan.calendar, first + values.length)]),
  ).toEqual(["whole", "late", "short"].map((shop) => [shop, monthAt(40)]));
  expect(plan.notices.map(({ message }) => message)).toEqual([
    expect.stringContaining('"ended"'),
    expect.stringContaining('"short"'),
  ]);
  expect((await planned(text, { series: ["shop"], ended: "forecast" })).series).toHaveLength(4);
});

describe("columns that are known ahead", () => {
  const row = (day) => [dayAt(day).split("-").reverse().join("/"), 2 + (day % 3)];
  const text = csv(
    "date,price,y",
    range(56).map((day) => [...row(day), 100 + day]),
  );
  const prices = range(59).map((day) => 2 + (day % 3));

  test("come from a second file, whose dates are read as the data's and whose target is not used", async () => {
    const future = csv(
      "date,price,y",
      range(3, 56).map((day) => [...row(day), 999]),
    );
    const plan = await planned(text, {}, { future });
    expect([plan.settled.known, [...plan.series[0].known[0]], valuesOf(plan).length]).toEqual([
      ["price"],
      prices,
      56,
    ]);
    expect(codesOf(plan)).toContain("forecast-future-target");
  });

  test("or from rows with no target yet, or from a calendar that the data lacks", async () => {
    const own = await planned(
      `${text}\n${csv(
        "",
        range(3, 56).map((day) => [...row(day), ""]),
      ).trim()}`,
      { horizon: 3 },
    );
    expect([...own.series[0].known[0]]).toEqual(prices);
    const future = csv(
      "date,holiday",
      [10, 57].map((day) => [row(day)[0], "feast"]),
    );
    const [holidays] = (await planned(text, { horizon: 3 }, { future })).series[0].known;
    expect(range(59).filter((day) => holidays[day] !== holidays[0])).toEqual([10, 57]);
  });

  test("go through the steps", async () => {
    const prepare = [
      { step: "derive", column: "dear", expression: "price * 10" },
      { step: "derive", column: "twice", expression: "2 * y" },
    ];
    const future = csv(
      "date,price,y",
      range(3, 56).map((day) => [...row(day), 999]),
    );
    expect((await planned(text, { horizon: 3 }, { future, prepare })).settled.known).toEqual([
      "price",
      "dear",
    ]);
  });

  test("a file for other periods is refused", async () => {
    await expect(planned(text, { horizon: 3 }, { future: csv("date,price", [row(200)]) })).rejects.toThrow(
      /no row for the periods that are forecast, 2020-03-02 to 2020-03-04/,
    );
    await expect(planned(text, { horizon: 3 }, { future: "price\n3\n4" })).rejects.toThrow(
      /needs the time, "date"/,
    );
  });
});

test.each([
  [
    "no time",
    csv(
      "a,y",
      range(30).map((at) => [`x${at % 3}`, at]),
    ),
    {},
    /needs a column of dates/,
  ],
  [
    "a time of words",
    csv(
      "a,y",
      range(30).map((at) => [`x${at}`, at]),
    ),
    { time: "a" },
    /"a" must hold dates or numbers.*"x0"/,
  ],
  [
    "an unknown column",
    single(range(30).map(dayAt)),
    { series: ["shop"] },
    /forecast.series: There is no column "shop"/,
  ],
  [
    "a target of words",
    csv(
      "t,y",
      range(30).map((at) => [dayAt(at), `x${at}`]),
    ),
    {},
    /Only numbers can be forecast/,
  ],
  ["three periods", single(range(3).map(dayAt)), {}, /at least 4 periods/],
  ["a finer period", single(range(30).map(monthAt)), { period: "day" }, /cannot be cut into days/],
  [
    "too many values",
    csv(
      "t,s,y",
      range(808).map((at) => [dayAt(at % 8), at >> 3, at]),
    ),
    { series: ["s"], horizon: 10_000 },
    /more than the 1,000,000 values/,
  ],
])("refuses %s", (_, text, forecast, message) => expect(planned(text, forecast)).rejects.toThrow(message));

test("a lookup can name the series and give future values, but summaries of earlier rows are not known ahead", async () => {
  const read = (text) => readTable(new Blob([text]), {});
  const days = (length, from) =>
    range(length, from).flatMap((day) => ["a", "b"].map((shop) => [dayAt(day), shop]));
  const related = new Map([
    ["shops", await read("shop,region\na,north\nb,south")],
    [
      "calendar",
      await read(
        csv(
          "day,heat",
          range(42).map((day) => [dayAt(day), day % 5]),
        ),
      ),
    ],
    [
      "visits",
      await read(
        csv(
          "shop,at",
          days(40).map(([day, shop]) => [shop, day]),
        ),
      ),
    ],
  ]);
  const source = withRelated(
    await read(
      csv(
        "date,shop,y",
        days(40).map((row, at) => [...row, 50 + at]),
      ),
    ),
    related,
  );
  const prepare = [
    { step: "rename", column: "date", to: "day" },
    ...["shops", "visits"].map((table) => ({ step: "join", table, on: ["shop"] })),
    { step: "join", table: "calendar", on: ["day"] },
  ];
  const { table: future } = await readFuture(new Blob([csv("date,shop", days(2, 40))]), source, {});
  const forecast = { time: "day", series: ["region"] };
  const plan = await planForecast(source, experimentOf({ target: "y", prepare, forecast }), { future });
  expect([plan.series.map(({ key }) => key), plan.settled.known]).toEqual([
    [["north"], ["south"]],
    ["shop", "heat"],
  ]);
  expect([...plan.series[1].known[1]]).toEqual(range(42).map((day) => day % 5));
});
