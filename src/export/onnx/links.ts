/** The twin of losses/links.ts, as nodes. */
import type { LinkName } from "../../losses/links.ts";
import { integers, type Graph, type Value } from "./graph.ts";

/** From [rows, width] to the same. */
export const LINKED: Record<LinkName, (graph: Graph, scores: Value, width: number) => Value> = {
  identity: (_, scores) => scores,
  logistic: (graph, scores) => graph.sigmoid(scores),
  softmax: (graph, scores) => graph.apply("Softmax", scores),
  doubledLogistic(graph, scores, width) {
    const shares = graph.sigmoid(graph.apply("Mul", scores, 2));
    if (width === 1) return shares;
    const total = graph.apply("ReduceSum", shares, integers([1]));
    const isShared = graph.apply("Greater", total, 0);
    return graph.apply("Where", isShared, graph.apply("Div", shares, total), 1 / width);
  },
  log: (graph, scores) => graph.apply("Exp", scores),
};
