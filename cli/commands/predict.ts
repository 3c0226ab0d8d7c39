import { csvChunks } from "../../src/io/write-csv.ts";
import { modelFromText } from "../../src/pipeline/model-file.ts";
import { scoreStream } from "../../src/pipeline/score.ts";
import { RAW_FLAG, type Command } from "../command.ts";
import { openFile, readText } from "../files.ts";
import { print, tellNotices } from "../output.ts";
import { hostWith } from "../threads.ts";

export const predict: Command = {
  name: "predict",
  positionals: ["MODEL", "DATA"],
  flags: { raw: RAW_FLAG },
  help: "Prints every row of DATA with its prediction, as CSV.",

  async run({ positionals: [modelPath, dataPath], isSet }) {
    const pipeline = modelFromText(await readText(modelPath));
    const { notices } = await scoreStream(
      pipeline,
      await openFile(dataPath),
      ({ table }, firstRow) => print(csvChunks(table, { raw: isSet("raw"), header: firstRow === 0 })),
      { pool: hostWith().pool },
    );
    tellNotices(notices);
  },
};
