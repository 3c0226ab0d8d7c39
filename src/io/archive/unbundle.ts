import { z } from "zod";
import { startsWith } from "../bytes.ts";
import { FileFault } from "../file-fault.ts";
import { MARK, VERSION } from "./bundle.ts";
import type { Member } from "./member.ts";

const indexSchema = z.array(z.strictObject({ name: z.string(), size: z.int().nonnegative() }));

export const isBundle = (head: Uint8Array) => startsWith(head, MARK);

export async function unbundle(file: Blob): Promise<Member[]> {
  const damaged = new FileFault("This set of files is damaged or cut short. Open the files again.");
  const [firstLine] = (await file.slice(0, 64).text()).split("\n");
  const [version, indexSize] = firstLine.slice(MARK.length).split(" ").map(Number);
  if (version > VERSION) throw new FileFault("This set of files was saved by a newer Tabfit.");
  let end = firstLine.length + 1 + indexSize;
  let index: z.infer<typeof indexSchema>;
  try {
    index = indexSchema.parse(JSON.parse(await file.slice(firstLine.length + 1, end).text()));
  } catch {
    throw damaged;
  }
  if (index.reduce((sum, { size }) => sum + size, end) !== file.size) throw damaged;
  return index.map(({ name, size }) => ({ name, content: file.slice(end, (end += size)) }));
}
