/** Builds a graph node by node. A value is the name of a tensor; unless a comment says otherwise, its shape is [rows]. */
import { InputError } from "../../base/errors.ts";
import { freeName } from "../../pipeline/prediction-columns.ts";
import { ELEMENT_TYPES, type Attribute, type GraphNode, type Tensor } from "./protobuf.ts";

export type Value = string;

/** A number stands for a float64 scalar. */
type Operand = Value | Tensor | number;

const tensorOf =
  (type: "float64" | "int64") =>
  (values: readonly number[], dims = [values.length]): Tensor => ({ type, values, dims });

export const floats = tensorOf("float64");
export const integers = tensorOf("int64");
export const integer = (value: number) => integers([value], []);

/** Keeps the lists within JavaScript's heap, and the file under protobuf's 2 GB. */
const MOST_NUMBERS = 100_000_000;

export class Graph {
  readonly nodes: GraphNode[] = [];
  readonly constants = new Map<string, Tensor>();
  private readonly portNames: ReadonlySet<string>;
  private room: number;

  /** Inner values avoid the names of the inputs and the outputs. */
  constructor(portNames: readonly string[], room = MOST_NUMBERS) {
    this.portNames = new Set(portNames);
    this.room = room;
  }

  /** All of a blend's members draw on the same room. */
  reserve(numbers: number, smaller = "fewer or shallower trees"): void {
    this.room -= numbers;
    if (this.room < 0) throw new InputError(`The model is too large for ONNX. Train it with ${smaller}.`);
  }

  private newName(stem: string): Value {
    return freeName(`${stem}_${this.nodes.length + this.constants.size}`, "_", this.portNames);
  }

  private valueOf(operand: Operand): Value {
    if (typeof operand === "string") return operand;
    const name = this.newName("constant");
    this.constants.set(name, typeof operand === "number" ? floats([operand], []) : operand);
    return name;
  }

  node(
    operator: string,
    operands: Operand[],
    attributes: Record<string, Attribute> = {},
    name?: string,
  ): Value {
    const inputs = operands.map((operand) => this.valueOf(operand));
    const output = name ?? this.newName(operator);
    this.nodes.push({ operator, inputs, output, attributes });
    return output;
  }

  /** A node without attributes. */
  apply(operator: string, ...operands: Operand[]): Value {
    return this.node(operator, operands);
  }

  /** False and true as the int64 0 and 1. */
  asIndex(condition: Value): Value {
    return this.node("Cast", [condition], { to: ELEMENT_TYPES.int64 });
  }

  /** [rows] as [rows, 1]. */
  asColumn(value: Value): Value {
    return this.apply("Unsqueeze", value, integers([1]));
  }

  /** ∞ − ∞ is NaN, so an infinity becomes missing. */
  finite(value: Value): Value {
    return this.apply("Add", value, this.apply("Sub", value, value));
  }

  /** ONNX Runtime's own Sigmoid loses the digits of small probabilities. */
  sigmoid(value: Value): Value {
    return this.apply("Div", 1, this.apply("Add", this.apply("Exp", this.apply("Neg", value)), 1));
  }

  /** The int64 that `entries` has for each row's key, or else `absent`. */
  lookUp(
    value: Value,
    type: "string" | "float64" | "int64",
    entries: ReadonlyMap<string | number, number>,
    absent: number,
  ): Value {
    // The operator needs at least one key.
    const filled = entries.size > 0 ? entries : new Map([[type === "string" ? "" : 0, absent]]);
    const keys = [...filled.keys()];
    return this.node("LabelEncoder", [value], {
      ...(type === "string"
        ? { keys_strings: { strings: keys as string[] } }
        : { keys_tensor: { type, values: keys as number[], dims: [keys.length] } }),
      values_int64s: { ints: [...filled.values()] },
      default_int64: absent,
    });
  }
}
