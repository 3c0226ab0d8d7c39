/** Which columns describe a row, where there is no target. */
import { indices } from "../base/arrays.ts";
import type { Notice } from "../base/notice.ts";
import { quote } from "../base/words.ts";
import { proseColumns } from "../experiment/guesses/prose.ts";
import { columnRoles, type ColumnRole, type Objection } from "../experiment/plan/columns.ts";
import type { Experiment } from "../experiment/spec/schema.ts";
import type { Table } from "../table/table.ts";

type Asked = Pick<Experiment, "features" | "exclude" | "categorical" | "numeric">;

const FREE_TEXT = { code: "free-text-unused", reason: "It is free text" };

/** With `asked` left out, the defaults. `rawNames` are the file's columns, before any steps. */
export async function discoveryRoles(
  table: Table,
  { features, exclude, categorical = [], numeric }: Asked = {},
  { rawNames = table.names, signal }: { rawNames?: string[]; signal?: AbortSignal } = {},
): Promise<{ roles: ColumnRole[]; notices: Notice[] }> {
  const prose = (await proseColumns(table, signal)).filter((name) => !categorical.includes(name));
  const overrule = (name: string, objection?: Objection) => (prose.includes(name) ? FREE_TEXT : objection);
  const notices: Notice[] = [];
  const columns = { table, rawNames, text: [], rows: indices(table.rowCount), overrule };
  const roles = columnRoles(columns, undefined, { features, exclude, categorical, numeric }, notices);
  // Listed among the features, its texts would each be a level.
  const listed = roles.filter(({ name, used }) => used && prose.includes(name));
  for (const role of listed) {
    role.used = false;
    const message = `${quote(role.name)} is left out. ${FREE_TEXT.reason}.`;
    notices.push({ code: FREE_TEXT.code, column: role.name, message });
  }
  return { roles, notices };
}
