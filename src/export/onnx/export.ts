/** A model with its encoders as one ONNX file, described in docs/reference/exports.md. */
import { InputError } from "../../base/errors.ts";
import type { Notice } from "../../base/notice.ts";
import { DISCOVERY_TASKS, isDiscovery, TASKS } from "../../base/task.ts";
import { quote, quoteList } from "../../base/words.ts";
import { DEFAULT_THRESHOLD } from "../../metrics/classification.ts";
import type { ModelKind } from "../../models/parameters.ts";
import type { ModelOf } from "../../models/predictors.ts";
import { goalOf, type Scorer } from "../../pipeline/finder.ts";
import { membersOf, type Pipeline, type SinglePipeline } from "../../pipeline/pipeline.ts";
import { freeName } from "../../pipeline/prediction-columns.ts";
import { definitionOf, lineageOf } from "../../prepare/catalogue.ts";
import { Encoders } from "./encoders.ts";
import { finished } from "./finish.ts";
import { Graph, integer, integers, type Value } from "./graph.ts";
import { nearestGroups } from "./groups.ts";
import { describeInput, elementTypeOf, inputsOf, missingTextOf, type Input } from "./inputs.ts";
import { linearPredictions } from "./linear.ts";
import { neuralPredictions } from "./neural.ts";
import { modelBytes, type Port } from "./protobuf.ts";
import { treePredictions } from "./trees.ts";

const ROWS = "rows";

/** Gives what the learner's model predicts, as [rows, predictionWidth]. */
type Exporter<Model> = (graph: Graph, features: Encoders, pipeline: SinglePipeline, model: Model) => Value;

export const ONNX_EXPORTERS: { [Kind in ModelKind]: Exporter<ModelOf[Kind]> | "unsupported" } = {
  linear: linearPredictions,
  tree: treePredictions,
  forest: treePredictions,
  boosting: treePredictions,
  neural: neuralPredictions,
};

function exporterOf<Kind extends ModelKind>(kind: Kind, name: string): Exporter<ModelOf[Kind]> {
  const exporter: Exporter<ModelOf[Kind]> | "unsupported" = ONNX_EXPORTERS[kind];
  if (exporter !== "unsupported") return exporter;
  throw new InputError(
    `${quote(name)} cannot be exported to ONNX, as no ${kind} model can. Export another model.`,
  );
}

/** By their usual names. An output gives way to an input of its name. */
type Outputs = Record<string, Port>;

function outputsOf(model: Scorer): Outputs {
  const taken = new Set(model.features.map(({ name }) => name));
  if (isDiscovery(model)) {
    const { output } = DISCOVERY_TASKS[model.task];
    return { [output]: { name: freeName(output, "_model", taken), type: "int64", dims: [ROWS] } };
  }
  const { task, classes } = model;
  const name = freeName("prediction", "_model", taken);
  if (!TASKS[task].hasClasses) return { prediction: { name, type: "float64", dims: [ROWS] } };
  return {
    prediction: { name, type: "string", dims: [ROWS] },
    probabilities: {
      name: freeName("probabilities", "_model", taken),
      type: "float64",
      dims: [ROWS, classes.length],
    },
  };
}

/** [rows, predictionWidth]. */
function addMembers(graph: Graph, pipeline: Pipeline, inputs: readonly Input[]): Value {
  const features = new Encoders(graph, inputs);
  return membersOf(pipeline)
    .map(({ weight, pipeline: member }) => {
      const learnt = exporterOf(member.kind, member.name)(graph, features, member, member.model);
      const predictions = finished(graph, features, member, learnt);
      return weight === 1 ? predictions : graph.apply("Mul", predictions, weight);
    })
    .reduce((sum, part) => graph.apply("Add", sum, part));
}

const thresholdOf = ({ threshold = DEFAULT_THRESHOLD }: Pipeline) => threshold;

function addOutputs(
  graph: Graph,
  pipeline: Pipeline,
  predictions: Value,
  { prediction, probabilities }: Outputs,
): void {
  if (!probabilities) return void graph.node("Squeeze", [predictions, integers([1])], {}, prediction.name);
  const { task, classes } = pipeline;
  let chosen: Value;
  if (TASKS[task].hasThreshold) {
    graph.node("Concat", [graph.apply("Sub", 1, predictions), predictions], { axis: 1 }, probabilities.name);
    const positive = graph.apply("Squeeze", predictions, integers([1]));
    chosen = graph.asIndex(graph.apply("Greater", positive, thresholdOf(pipeline)));
  } else {
    graph.node("Identity", [predictions], {}, probabilities.name);
    chosen = graph.node("ArgMax", [predictions], { axis: 1, keepdims: 0 });
  }
  const names = { type: "string" as const, values: classes, dims: [classes.length] };
  graph.node("Gather", [names, chosen], {}, prediction.name);
}

function aboutOutputs(model: Scorer) {
  if (isDiscovery(model))
    return {
      task: model.task,
      ...("names" in model.model && model.model.names && { names: model.model.names }),
    };
  const { target, task, classes } = model;
  return { target, task, classes, ...(TASKS[task].hasThreshold && { threshold: thresholdOf(model) }) };
}

function metadataOf(pipeline: Scorer, inputs: readonly Input[]): Record<string, string> {
  const { steps, gathering, inputs: reading } = pipeline;
  const entries = Object.entries({
    ...aboutOutputs(pipeline),
    inputs: inputs.map(describeInput),
    steps,
    reading,
    ...(gathering && { gathering }),
  });
  return Object.fromEntries(entries.map(([key, value]) => [`tabfit.${key}`, JSON.stringify(value)]));
}

function noticesOf(model: Scorer, inputs: readonly Input[], outputs: Outputs): Notice[] {
  const { steps, gathering } = model;
  const notices: Notice[] = steps.map(({ column, expression }) => ({
    code: "step-outside-graph",
    column,
    message: `A preparation step stays outside the graph. Before scoring, compute ${quote(column)} as ${expression}`,
  }));
  if (gathering) {
    const how = gathering.steps.flatMap((step) =>
      lineageOf(step).gathers ? `${step.step} ${definitionOf(step).describe(step)}` : [],
    );
    notices.unshift({
      code: "gathering-outside-graph",
      message: `The graph takes joined and summarised columns as inputs, and reads no other table. Before scoring, ${how.join(", then ")}, as tabfit table does.`,
    });
  } else if (steps.length === 0) {
    notices.push({
      code: "no-steps-outside-graph",
      message: "The model needs no preparation steps: the graph takes the file's own columns.",
    });
  }
  for (const input of inputs.filter((input) => missingTextOf(input) !== "")) {
    notices.push({
      code: "missing-text",
      column: input.name,
      message: `The empty text is a level of ${quote(input.name)}, so give a missing value there as ${quote(missingTextOf(input))}.`,
    });
  }
  for (const [usual, { name }] of Object.entries(outputs).filter(([usual, { name }]) => name !== usual)) {
    notices.push({
      code: "renamed-output",
      column: usual,
      message: `An input is named ${quote(usual)}, so that output is ${quote(name)}.`,
    });
  }
  if (goalOf(model).intervals) {
    notices.push({ code: "intervals-outside-graph", message: "Prediction intervals are not exported." });
  }
  return notices;
}

/** The notices say what the graph leaves to its caller. */
export async function exportOnnx(
  pipeline: Scorer,
  mostNumbers?: number,
): Promise<{ bytes: Uint8Array<ArrayBuffer>; notices: Notice[] }> {
  const texts = pipeline.features.filter(({ kind }) => kind === "text").map(({ name }) => name);
  if (texts.length > 0) {
    throw new InputError(
      `Free text stays outside ONNX, and ${quote(pipeline.name)} reads the words of ${quoteList(texts)}. Score with the saved Tabfit model, or train again without the text.`,
    );
  }
  const inputs = await inputsOf(pipeline);
  const outputs = outputsOf(pipeline);
  const portNames = [...inputs, ...Object.values(outputs)].map(({ name }) => name);
  const graph = new Graph(portNames, mostNumbers);
  if (isDiscovery(pipeline)) {
    const groups = nearestGroups(graph, new Encoders(graph, inputs), pipeline);
    graph.node("Add", [groups, integer(1)], {}, outputs.cluster.name);
  } else addOutputs(graph, pipeline, addMembers(graph, pipeline, inputs), outputs);
  const bytes = modelBytes({
    name: pipeline.name || pipeline.task,
    inputs: inputs.map((input) => ({ name: input.name, type: elementTypeOf(input), dims: [ROWS] })),
    outputs: Object.values(outputs),
    nodes: graph.nodes,
    constants: graph.constants,
    metadata: metadataOf(pipeline, inputs),
  });
  return { bytes, notices: noticesOf(pipeline, inputs, outputs) };
}
