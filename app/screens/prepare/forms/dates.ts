import { columnsIn, nameOf } from "../../../components/expression/literals.ts";
import { columnField, derivingForm } from "./form.ts";

const TIMES = ["datetime"] as const;

const call = (name: string) => (time: string) => `${name}(${time})`;

const PARTS: Record<string, [label: string, write: (time: string) => string]> = {
  hour: ["Hour, 0 to 23", call("hour")],
  minute: ["Minute", call("minute")],
  second: ["Second", call("second")],
  weekday: ["Day of the week, 1 for Sunday", call("dayofweek")],
  day_name: ["Name of the day", (time) => `date_format(${time}, 'EEEE')`],
  weekend: ["Whether it is a weekend", (time) => `dayofweek(${time}) IN (1, 7)`],
  day: ["Day of the month", call("day")],
  day_of_year: ["Day of the year", call("dayofyear")],
  week: ["Week of the year", call("weekofyear")],
  month: ["Month, 1 to 12", call("month")],
  month_name: ["Name of the month", (time) => `date_format(${time}, 'MMMM')`],
  quarter: ["Quarter", call("quarter")],
  year: ["Year", call("year")],
  date: ["Date, without the time", call("to_date")],
};

export const datePart = derivingForm({
  title: "Part of a date",
  help: "The hour, the weekday, the month and so on, in UTC.",
  blank: { column: "", part: "hour" },
  fields: [
    columnField(TIMES),
    {
      kind: "choice",
      key: "part",
      label: "Part",
      options: Object.entries(PARTS).map(([part, [label]]) => [part, label]),
    },
  ],
  suggest: ({ column, part }) => `${column}_${part}`,
  expression: ({ column, part }) => PARTS[part][1](nameOf(column)),
  guess: (tree) => Object.keys(PARTS).map((part) => ({ column: columnsIn(tree)[0], part })),
});

const SECONDS_IN: Record<string, number> = {
  seconds: 1,
  minutes: 60,
  hours: 3600,
  days: 86_400,
  weeks: 604_800,
};
const UNITS = Object.keys(SECONDS_IN);

export const duration = derivingForm({
  title: "Time between two columns",
  help: "From a start to an end, with a fraction; negative if the end is earlier.",
  blank: { start: "", end: "", unit: "minutes" },
  fields: [
    columnField(TIMES, "start", "Start"),
    columnField(TIMES, "end", "End"),
    {
      kind: "choice",
      key: "unit",
      label: "Unit",
      options: UNITS.map((unit) => [unit, unit[0].toUpperCase() + unit.slice(1)]),
    },
  ],
  suggest: ({ unit }) => `duration_${unit}`,
  expression({ start, end, unit }) {
    const seconds = `unix_timestamp(${nameOf(end)}) - unix_timestamp(${nameOf(start)})`;
    return unit === "seconds" ? seconds : `(${seconds}) / ${SECONDS_IN[unit]}`;
  },
  guess(tree) {
    const [end, start] = columnsIn(tree);
    return UNITS.map((unit) => ({ start, end, unit }));
  },
});
