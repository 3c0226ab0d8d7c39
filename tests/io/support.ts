import { readTable } from "../../src/io/read-table.ts";
import { cellsByName } from "../support/cells.ts";

/** A file whose stream gives `size` bytes at a time. */
export function inChunks(content, size) {
  const bytes = Buffer.from(content);
  const stream = () => {
    let start = 0;
    return new ReadableStream({
      pull(controller) {
        if (start >= bytes.length) controller.close();
        else controller.enqueue(bytes.subarray(start, (start += size)));
      },
    });
  };
  return Object.assign(new Blob([bytes]), { stream });
}

export async function read(content, options?) {
  const result = await readTable(content instanceof Blob ? content : new Blob([content]), options);
  const { table, notices } = result;
  return {
    ...result,
    cells: cellsByName(table),
    types: table.names.map((name) => table.typeOf(name)),
    codes: notices.map(({ code }) => code),
    said: notices.map(({ message }) => message).join("\n"),
  };
}
