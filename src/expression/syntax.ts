import type { Span } from "./error.ts";

export type Node = Span &
  (
    | { kind: "literal"; value: string | number | boolean | null; whole?: boolean }
    | { kind: "column"; name: string }
    | { kind: "call" | "operator"; name: string; args: Node[] }
    /** `args` holds the one operand. */
    | { kind: "cast"; type: string; args: Node[] }
    /** `args` holds the subject if there is one, each WHEN with its THEN, and the ELSE. */
    | { kind: "case"; hasSubject: boolean; args: Node[] }
  );

export function childrenOf(node: Node): Node[] {
  return "args" in node ? node.args : [];
}

/** The node and all below it, each before its children. */
export function nodesOf(root: Node, found: Node[] = []): Node[] {
  found.push(root);
  for (const child of childrenOf(root)) nodesOf(child, found);
  return found;
}
