/** The part of onnx.proto that the export needs. The numbers are its field numbers and enum values. */
import { PbfWriter } from "pbf";

export const ELEMENT_TYPES = { float32: 1, uint8: 2, int64: 7, string: 8, float64: 11 } as const;
export type ElementType = keyof typeof ELEMENT_TYPES;

export type Tensor = { dims: number[] } & (
  | { type: "string"; values: readonly string[] }
  | { type: "float32"; values: Float32Array }
  | { type: "uint8" | "int64" | "float64"; values: readonly number[] }
);

/** Numbers are integers: a float attribute has only 32 bits, so fractions go in tensors. */
export type Attribute = number | { ints: readonly number[] } | { strings: readonly string[] } | Tensor;

export interface GraphNode {
  operator: string;
  inputs: string[];
  output: string;
  attributes: Record<string, Attribute>;
}

/** An input or an output. A dimension that is text is free. */
export interface Port {
  name: string;
  type: ElementType;
  dims: (number | string)[];
}

export interface OnnxModel {
  name: string;
  inputs: Port[];
  outputs: Port[];
  nodes: GraphNode[];
  constants: Map<string, Tensor>;
  metadata: Record<string, string>;
}

const IR_VERSION = 10;
const ML_DOMAIN = "ai.onnx.ml";
const ML_OPERATORS = ["LabelEncoder", "TreeEnsemble"];
/** Those of ONNX 1.16, the first whose trees have float64 outputs and sets of levels. */
const OPSETS = { "": 21, [ML_DOMAIN]: 5 };
const ATTRIBUTE_TYPES = { int: 2, tensor: 4, ints: 7, strings: 8 };

const nest = (out: PbfWriter, field: number, write: () => void) => out.writeMessage(field, write, null);

function writeTensor(out: PbfWriter, { dims, type, values }: Tensor): void {
  out.writePackedVarint(1, dims);
  out.writeVarintField(2, ELEMENT_TYPES[type]);
  if (type === "string") for (const text of values) out.writeStringField(6, text);
  else if (type === "float32") out.writeBytesField(9, new Uint8Array(values.slice().buffer));
  else if (type === "float64") out.writePackedDouble(10, values as number[]);
  else out.writePackedVarint(type === "int64" ? 7 : 5, values as number[]);
}

function writeAttribute(out: PbfWriter, name: string, value: Attribute): void {
  out.writeStringField(1, name);
  if (typeof value === "number") {
    out.writeVarintField(3, value);
    out.writeVarintField(20, ATTRIBUTE_TYPES.int);
  } else if ("ints" in value) {
    out.writePackedVarint(8, value.ints as number[]);
    out.writeVarintField(20, ATTRIBUTE_TYPES.ints);
  } else if ("strings" in value) {
    for (const text of value.strings) out.writeStringField(9, text);
    out.writeVarintField(20, ATTRIBUTE_TYPES.strings);
  } else {
    nest(out, 5, () => writeTensor(out, value));
    out.writeVarintField(20, ATTRIBUTE_TYPES.tensor);
  }
}

function writeNode(out: PbfWriter, { operator, inputs, output, attributes }: GraphNode): void {
  for (const input of inputs) out.writeStringField(1, input);
  out.writeStringField(2, output);
  out.writeStringField(4, operator);
  for (const [name, value] of Object.entries(attributes))
    nest(out, 5, () => writeAttribute(out, name, value));
  if (ML_OPERATORS.includes(operator)) out.writeStringField(7, ML_DOMAIN);
}

function writePort(out: PbfWriter, { name, type, dims }: Port): void {
  const writeShape = () => {
    for (const size of dims) {
      nest(out, 1, () =>
        typeof size === "number" ? out.writeVarintField(1, size) : out.writeStringField(2, size),
      );
    }
  };
  const writeTensorType = () => {
    out.writeVarintField(1, ELEMENT_TYPES[type]);
    nest(out, 2, writeShape);
  };
  out.writeStringField(1, name);
  nest(out, 2, () => nest(out, 1, writeTensorType));
}

function writeGraph(out: PbfWriter, { name, nodes, constants, inputs, outputs }: OnnxModel): void {
  for (const node of nodes) nest(out, 1, () => writeNode(out, node));
  out.writeStringField(2, name);
  for (const [constant, tensor] of constants) {
    nest(out, 5, () => {
      writeTensor(out, tensor);
      out.writeStringField(8, constant);
    });
  }
  for (const input of inputs) nest(out, 11, () => writePort(out, input));
  for (const output of outputs) nest(out, 12, () => writePort(out, output));
}

export function modelBytes(model: OnnxModel): Uint8Array<ArrayBuffer> {
  const out = new PbfWriter();
  out.writeVarintField(1, IR_VERSION);
  out.writeStringField(2, "Tabfit");
  nest(out, 7, () => writeGraph(out, model));
  for (const [domain, version] of Object.entries(OPSETS)) {
    nest(out, 8, () => {
      out.writeStringField(1, domain);
      out.writeVarintField(2, version);
    });
  }
  for (const [key, value] of Object.entries(model.metadata)) {
    nest(out, 14, () => {
      out.writeStringField(1, key);
      out.writeStringField(2, value);
    });
  }
  return out.finish() as Uint8Array<ArrayBuffer>;
}
