import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { format } from "prettier";
import { expect, test } from "vitest";
import { groupBy } from "../../src/base/arrays.ts";
import { FUNCTION_LIST } from "../../src/expression/function-list.ts";

const page = fileURLToPath(new URL("../../docs/reference/expressions.md", import.meta.url));
const MARKER =
  "<!-- Made from src/expression/function-list.ts by `npx vitest run tests/expression/docs -u`. -->";

function section(functions) {
  const rows = functions.map(({ signature, help, aliases }) => {
    const others = aliases.length > 0 ? ` Also ${aliases.map((alias) => `\`${alias}\``).join(", ")}.` : "";
    return `| \`${signature}\` | ${help}${others} |`;
  });
  return [`### ${functions[0].group}`, "", "| Function | Gives |", "| - | - |", ...rows].join("\n");
}

test("the function reference is current", async () => {
  const [prose] = readFileSync(page, "utf8").split(MARKER);
  const sections = groupBy(FUNCTION_LIST, ({ group }) => group).map(section);
  const text = await format([prose + MARKER, ...sections].join("\n\n"), { parser: "markdown" });
  await expect(text).toMatchFileSnapshot(page);
});
