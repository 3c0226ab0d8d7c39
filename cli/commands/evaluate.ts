import { assessFile, type Assessment } from "../../src/experiment/results/assessment.ts";
import { withTarget } from "../../src/pipeline/finder.ts";
import { assessmentNote, decisionLines, metricLines } from "../../src/present/assessment.ts";
import type { Command } from "../command.ts";
import { openFile, readModel } from "../files.ts";
import { alignedLines, plainLine, print, printJson, tellNotices } from "../output.ts";
import { TABLE_FLAGS, tablesToScore } from "../tables.ts";
import { hostWith } from "../threads.ts";

function scoreTable(assessment: Assessment): string[] {
  const lines = [...metricLines(assessment), ...decisionLines(assessment)];
  const cells = lines.map(({ label, real, claimed, baseline }) => [label, real, claimed, baseline]);
  const headings = assessment.claimed ? ["Claimed", "Baseline"] : [assessment.intervals ? "Claimed" : "", ""];
  return alignedLines([["", "This file", ...headings], ...cells]);
}

export const evaluate: Command = {
  name: "evaluate",
  positionals: ["MODEL", "DATA"],
  flags: { json: { help: "Print the scores and the notices as JSON" }, ...TABLE_FLAGS },
  help: "Prints the model's scores on DATA, which has the answers, beside those that it claimed.",

  async run(args) {
    const { positionals, isSet } = args;
    const [modelPath, dataPath] = positionals;
    const pipeline = withTarget(await readModel(modelPath), "tabfit evaluate");
    const { name, target, task, classes } = pipeline;
    const control = { pool: hostWith().pool, tables: await tablesToScore(args) };
    const assessment = await assessFile(pipeline, await openFile(dataPath), control);
    tellNotices(assessment.notices);
    if (isSet("json")) return printJson({ model: name, target, task, classes, ...assessment });
    const title = `${name}, for ${target} (${task}). ${assessmentNote(assessment)}`;
    await print([plainLine([title, "", ...scoreTable(assessment), ""].join("\n"))]);
  },
};
