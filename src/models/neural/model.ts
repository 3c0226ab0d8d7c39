/** A fitted ensemble of networks, and its validator. */
import { z } from "zod";
import { predictionWidth, TASKS } from "../../base/task.ts";
import { numberList } from "../../base/validate.ts";
import { layoutOf, type NetworkShape } from "../../compute/neural/network.ts";
import type { LinkName } from "../../losses/links.ts";
import { linkSchema, type ModelShape } from "../predictor.ts";
import { columnSchema, inputsOf } from "./inputs.ts";

/** A file has only the digits that tell one float32 from the next. */
const weights = numberList(Float64Array)
  .transform((values) => new Float32Array(values))
  .refine((values) => values.every(Number.isFinite), "A weight is out of range");

const schema = z.strictObject({
  columns: z.array(columnSchema),
  layers: z.int().min(1).max(6),
  width: z.int().min(8).max(1024).multipleOf(8),
  /** Of a number: it is the link of the mean score × `spread` + `centre`, kept within the training labels' range. */
  amount: z
    .strictObject({ centre: z.number(), spread: z.number(), least: z.number(), most: z.number() })
    .optional(),
  /** The mean of the epochs that were kept. */
  epochs: z.int().min(1),
  importances: z.array(z.number()),
  /** See `layoutOf`. */
  networks: z.array(weights).min(1),
});

export type NeuralModel = z.infer<typeof schema> & { link: LinkName };

export function networkShape(
  { columns, layers, width }: Pick<NeuralModel, "columns" | "layers" | "width">,
  outputs: number,
): NetworkShape {
  const { numbers, marks, codes, tableRows } = inputsOf(columns);
  const embedded = numbers.filter(({ isEmbedded }) => isEmbedded).length;
  return {
    numbers: numbers.length + marks.length,
    embedded,
    codes: codes.length,
    tableRows,
    layers,
    width,
    outputs,
  };
}

export function neuralModelSchema({ task, classes, features }: ModelShape): z.ZodType<NeuralModel> {
  return schema.extend({ link: linkSchema(task) }).transform((model, context) => {
    const { columns, importances, networks, amount } = model;
    const fitsFeatures =
      columns.length === features.length &&
      importances.length === features.length &&
      columns.every(({ kind }, at) => kind === features[at].kind);
    const { length } = layoutOf(networkShape(model, predictionWidth(task, classes.length)));
    if (!fitsFeatures) context.addIssue("The columns do not match the features");
    else if (networks.some((own) => own.length !== length))
      context.addIssue("The weights do not match the layers");
    else if (TASKS[task].isAmount !== (amount !== undefined))
      context.addIssue("The outputs do not match the task");
    return model;
  });
}
