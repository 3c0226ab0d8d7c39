// PapaParse alone, on one thread: it splits the file into cells, in its fastest chunks, and keeps nothing.
import { createReadStream } from "node:fs";
import Papa from "papaparse";

let rows = 0;
Papa.parse(createReadStream(process.argv[2], { encoding: "utf8", highWaterMark: 2 ** 18 }), {
  delimiter: ",",
  chunk: ({ data }) => (rows += data.length),
  complete: () => console.log(JSON.stringify({ rows })),
});
