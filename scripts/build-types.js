// Makes the package's declarations, as one file that imports nothing.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "rolldown";
import { dts } from "rolldown-plugin-dts";
import ts from "typescript";
import { root as cwd } from "./build.js";

const input = join(cwd, "api/types.ts");

/** The source text of a type of plain data. The compiler's own would leave out the keys' comments. */
function spell(type, checker) {
  if (type.flags & ts.TypeFlags.Boolean) return "boolean";
  if (type.isUnion())
    return type.types
      .filter(({ flags }) => !(flags & ts.TypeFlags.Undefined))
      .map((one) => spell(one, checker))
      .join(" | ")
      .replace("false | true", "boolean");
  if (!(type.flags & ts.TypeFlags.Object)) return checker.typeToString(type);
  if (checker.isArrayType(type)) return `${type.symbol.name}<${spell(type.getNumberIndexType(), checker)}>`;
  if (type.getStringIndexType()) return `Record<string, ${spell(type.getStringIndexType(), checker)}>`;
  const keys = type.getProperties().map((key) => {
    const comment = ts.displayPartsToString(key.getDocumentationComment(checker));
    const mark = key.flags & ts.SymbolFlags.Optional ? "?" : "";
    // The plugin would move a comment of one line to the end of the line before, where editors ignore it.
    return `${comment && `/**\n * ${comment}\n */\n`}${key.name}${mark}: ${spell(checker.getTypeOfSymbol(key), checker)};\n`;
  });
  return `{\n${keys.join("")}}`;
}

/** A plugin that writes out the types that come from schemas, as the package's users have no Zod. */
function withoutZod() {
  const { config } = ts.readConfigFile(join(cwd, "tsconfig.json"), ts.sys.readFile);
  const program = ts.createProgram(
    [input],
    ts.convertCompilerOptionsFromJson(config.compilerOptions, cwd).options,
  );
  const checker = program.getTypeChecker();
  const transform = (code, id) =>
    code.replace(
      /(?<=type (Experiment|Report|ForecastReport|DiscoveryReport) = )z\.infer<.*>/,
      (inferred, name) => {
        if (!id.endsWith(".d.ts")) return inferred;
        const { statements } = program.getSourceFile(id.replace(/\.d\.ts$/, ".ts"));
        return spell(checker.getTypeAtLocation(statements.find((one) => one.name?.text === name)), checker);
      },
    );
  return { name: "without-zod", transform: { order: "pre", handler: transform } };
}

export async function buildTypes() {
  const { output } = await build({
    cwd,
    input,
    external: (id) => id === "zod",
    treeshake: { moduleSideEffects: false },
    experimental: { attachDebugInfo: "none" },
    checks: { pluginTimings: false },
    plugins: [withoutZod(), dts({ cwd, emitDtsOnly: true, emitJs: false, incremental: false })],
    write: false,
  });
  writeFileSync(join(cwd, "api/tabfit.d.ts"), output.find(({ fileName }) => fileName.endsWith(".d.ts")).code);
}
