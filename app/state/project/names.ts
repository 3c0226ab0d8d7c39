/** `trips` for `trips.csv.gz`. */
export const fileStem = (name: string) => name.replace(/(\.[a-z]+)?(\.gz)?$/i, "");

/** `taxi_2013` for `Taxi 2013`. */
export const tableName = (text: string) =>
  (text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["data"]).join("_").replace(/^(?=\d)/, "t_");
