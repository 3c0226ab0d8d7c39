import { InputError } from "../../src/base/errors.ts";
import { exportOnnx } from "../../src/export/onnx/export.ts";
import type { Command } from "../command.ts";
import { checkWritable, writeOutput, readModel } from "../files.ts";
import { tellNotices } from "../output.ts";

export const exportOnnxCommand: Command = {
  name: "export onnx",
  positionals: ["MODEL"],
  flags: { out: { value: "FILE", help: "Where to write it (required)" } },
  help: "Writes MODEL with its encoders as ONNX, and says which preparation steps stay outside the graph.",

  async run({ positionals: [modelPath], text }) {
    const out = text("out");
    if (!out) throw new InputError("Say where to write the model, with --out FILE.");
    await checkWritable(out, [modelPath]);
    const { bytes, notices } = await exportOnnx(await readModel(modelPath));
    await writeOutput(out, bytes);
    tellNotices(notices);
  },
};
