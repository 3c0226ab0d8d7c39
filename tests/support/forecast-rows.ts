/** Pieces of the tables that forecasts are tested on. */
const DAY = 86_400_000;

/** The day that many after Monday 2020-01-06. */
export const dayAt = (days) => new Date(Date.UTC(2020, 0, 6) + days * DAY).toISOString().slice(0, 10);
export const monthAt = (months) => new Date(Date.UTC(2015, months)).toISOString().slice(0, 10);
export const range = (length, from = 0) => Array.from({ length }, (_, at) => from + at);

export const csv = (header, rows) => [header, ...rows.map((row) => row.join(","))].join("\n");
