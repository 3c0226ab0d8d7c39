import { assessFile, type Assessment } from "../../src/experiment/assessment.ts";
import { modelFromText } from "../../src/pipeline/model-file.ts";
import { assessmentLines, assessmentNote } from "../../src/present/assessment.ts";
import type { Command } from "../command.ts";
import { openFile, readText } from "../files.ts";
import { alignedLines, plainLine, print, printJson, tellNotices } from "../output.ts";
import { hostWith } from "../threads.ts";

function scoreTable(assessment: Assessment): string[] {
  const cells = [
    ["", "This file", "Claimed", "Baseline"],
    ...assessmentLines(assessment).map(({ label, real, claimed, baseline }) => [
      label,
      real,
      claimed,
      baseline,
    ]),
  ];
  return alignedLines(cells);
}

export const evaluate: Command = {
  name: "evaluate",
  positionals: ["MODEL", "DATA"],
  flags: { json: { help: "Print the scores and the notices as JSON" } },
  help: "Prints the model's scores on DATA, which has the answers, beside those that it claimed.",

  async run({ positionals: [modelPath, dataPath], isSet }) {
    const pipeline = modelFromText(await readText(modelPath));
    const { name, target, task, classes } = pipeline;
    const assessment = await assessFile(pipeline, await openFile(dataPath), { pool: hostWith().pool });
    tellNotices(assessment.notices);
    if (isSet("json")) return printJson({ model: name, target, task, classes, ...assessment });
    const title = `${name}, for ${target} (${task}). ${assessmentNote(assessment)}`;
    await print([plainLine([title, "", ...scoreTable(assessment), ""].join("\n"))]);
  },
};
