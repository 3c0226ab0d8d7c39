/** The validator of stored trees: whatever passes can be walked without a cycle or an index out of range. */
import { z } from "zod";
import { predictionWidth } from "../../base/task.ts";
import { numberList } from "../../base/validate.ts";
import { LEAF } from "../../compute/trees/tree.ts";
import { MOST_BINS } from "../../features/binning.ts";
import { LINK_NAMES, LINKS } from "../../losses/links.ts";
import type { ModelShape } from "../predictor.ts";
import type { StoredTree, TreeModel } from "./model.ts";

const treeSchema = z.strictObject({
  feature: numberList(Int32Array),
  left: numberList(Int32Array),
  split: numberList(Int32Array),
  missingLeft: numberList(Uint8Array),
  leftSets: numberList(Uint32Array),
  value: numberList(Float64Array),
  cover: numberList(Float64Array),
});

const binsSchema = z.union([
  z.strictObject({
    edges: z
      .array(z.number())
      .max(MOST_BINS - 1)
      .refine(
        (edges) => edges.every((edge, index) => index === 0 || edge > edges[index - 1]),
        "Edges must ascend",
      ),
  }),
  z.strictObject({
    levels: z.array(z.string()),
    binCount: z
      .int()
      .min(1)
      .max(MOST_BINS - 1),
  }),
]);

function treeFault(tree: StoredTree, { binning, link, baseScores }: TreeModel): string | undefined {
  const size = tree.feature.length;
  const width = link === "mean" ? baseScores.length : 1;
  const sameSize = [tree.left, tree.split, tree.missingLeft, tree.cover].every(
    ({ length }) => length === size,
  );
  if (size === 0 || !sameSize || tree.value.length !== size * width) return "its lists differ in length";
  for (let node = 0; node < size; node++) {
    if (tree.feature[node] === LEAF) continue;
    const bins = binning[tree.feature[node]];
    if (!bins) return `node ${node} splits on a feature that the model lacks`;
    if (tree.left[node] <= node) return `node ${node} leads back to an earlier node`;
    if (tree.left[node] + 1 >= size) return `node ${node} leads to a node that the tree lacks`;
    const splits = "edges" in bins ? bins.edges.length + 1 : Math.floor(tree.leftSets.length / 8);
    if (tree.split[node] < 0 || tree.split[node] >= splits)
      return `the split of node ${node} is out of range`;
  }
  return undefined;
}

function modelFault(model: TreeModel, { task, classes, features }: ModelShape): string | undefined {
  const { binning, link, baseScores, importances, trees } = model;
  const fitsFeatures =
    binning.length === features.length &&
    importances.length === features.length &&
    binning.every((bins, index) => "edges" in bins === (features[index].kind === "number"));
  if (!fitsFeatures) return "The bins do not match the features";
  const outputs = link === "mean" ? Math.max(1, classes.length) : predictionWidth(task, classes.length);
  if ((link !== "mean" && !LINKS[link].tasks.includes(task)) || baseScores.length !== outputs)
    return "The outputs do not match the task";
  for (const [index, tree] of trees.entries()) {
    const fault = treeFault(tree, model);
    if (fault) return `Tree ${index} is damaged: ${fault}`;
  }
  return undefined;
}

export function treeModelSchema(shape: ModelShape): z.ZodType<TreeModel> {
  return z
    .strictObject({
      link: z.enum(["mean", ...LINK_NAMES]),
      baseScores: z.array(z.number()),
      binning: z.array(binsSchema),
      importances: z.array(z.number()),
      trees: z.array(treeSchema).min(1),
    })
    .transform((model, context) => {
      const fault = modelFault(model, shape);
      if (fault) context.addIssue(fault);
      return model;
    });
}
