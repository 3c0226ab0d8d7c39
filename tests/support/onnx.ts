/** Runs an exported model in ONNX Runtime, fed as docs/reference/exports.md says. */
import { env, InferenceSession, Tensor } from "onnxruntime-web";
import { PbfReader } from "pbf";
import { expect } from "vitest";
import { exportOnnx } from "../../src/export/onnx/export.ts";
import { membersOf } from "../../src/pipeline/pipeline.ts";
import { predictPrepared } from "../../src/pipeline/predict.ts";
import { predictionColumns } from "../../src/pipeline/prediction-columns.ts";
import { cellText } from "../../src/table/column.ts";

env.wasm.numThreads = 1;

const METADATA_FIELD = 14;

export function metadataOf(bytes) {
  const readEntry = (_, texts, reader) => texts.push(reader.readString());
  const entries = new PbfReader(bytes).readFields((field, found, reader) => {
    if (field === METADATA_FIELD) found.push(reader.readMessage(readEntry, []));
  }, []);
  return Object.fromEntries(entries.map(([key, json]) => [key.replace("tabfit.", ""), JSON.parse(json)]));
}

export function operatorsOf(bytes) {
  const within = (wanted, read) => (field, found, reader) => field === wanted && read(reader, found);
  const node = within(4, (reader, found) => found.push(reader.readString()));
  const graph = within(1, (reader, found) => reader.readMessage(node, found));
  return new PbfReader(bytes).readFields(
    within(7, (reader, found) => reader.readMessage(graph, found)),
    [],
  );
}

function tensorOf(column, { tensor, missing }) {
  if (tensor === "string")
    return new Tensor(
      "string",
      Array.from(column.codes, (code) => column.levels[code] ?? missing),
    );
  return new Tensor(
    "float64",
    column.type === "datetime" ? column.values.map((time) => time / 1000) : column.values,
  );
}

export async function runOnnx(bytes, table) {
  const session = await InferenceSession.create(bytes);
  const feeds = metadataOf(bytes).inputs.map((input) => [
    input.name,
    tensorOf(table.column(input.name), input),
  ]);
  try {
    const outputs = await session.run(Object.fromEntries(feeds));
    return session.outputNames.map((name) => ({
      name,
      dims: outputs[name].dims,
      values: Array.from(outputs[name].data),
    }));
  } finally {
    await session.release();
  }
}

/** Far inside the 1e-5 that is promised: but for networks, the whole graph is in float64. */
const TOLERANCE = 1e-9;

/** A network's float32 sums are added in another order: 1e-5 of a probability's range, or of the target's deviation. */
function roundingOf(pipeline) {
  const networks = membersOf(pipeline).filter((member) => member.pipeline.kind === "neural");
  return Math.max(0, ...networks.map((member) => 1e-5 * (member.pipeline.model.amount?.spread ?? 1)));
}

function expectClose(actual, expected, rounding) {
  expect(actual).toHaveLength(expected.length);
  const wrong = expected.flatMap((value, at) =>
    Math.abs(actual[at] - value) <= TOLERANCE * Math.abs(value) + rounding
      ? []
      : [{ at, tabfit: value, onnx: actual[at] }],
  );
  expect(wrong.slice(0, 3)).toEqual([]);
}

export async function expectSamePredictions(pipeline, table) {
  const [prediction, probabilities] = await runOnnx((await exportOnnx(pipeline)).bytes, table);
  const [own, ...shares] = predictionColumns(pipeline, predictPrepared(pipeline, table).predictions).map(
    ([, column]) => column,
  );
  const rows = Array.from({ length: table.rowCount }, (_, row) => row);
  expect(prediction.dims).toEqual([rows.length]);
  if (pipeline.task === "regression")
    return expectClose(prediction.values, Array.from(own.values), roundingOf(pipeline));
  expect(probabilities.dims).toEqual([rows.length, shares.length]);
  expectClose(
    probabilities.values,
    rows.flatMap((row) => shares.map(({ values }) => values[row])),
    roundingOf(pipeline),
  );
  expect(prediction.values).toEqual(rows.map((row) => cellText(own, row)));
}
