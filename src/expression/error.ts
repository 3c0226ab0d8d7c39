import { InputError } from "../base/errors.ts";

/** Offsets into an expression's text; `end` is one past the last character. */
export interface Span {
  start: number;
  end: number;
}

const CONTEXT = 40;

function excerpt(source: string, { start, end }: Span): string {
  const from = Math.max(0, start - CONTEXT);
  const marked = Math.min(end - start, 2 * CONTEXT);
  const to = start + marked + CONTEXT;
  const lead = from > 0 ? "…" : "";
  const line = lead + source.slice(from, to).replace(/\s/g, " ") + (to < source.length ? "…" : "");
  return `  ${line}\n  ${" ".repeat(lead.length + start - from)}${"^".repeat(Math.max(1, marked))}`;
}

export class ExpressionError extends InputError implements Span {
  readonly start: number;
  readonly end: number;

  /** `reason` is the message without the lines that point at the place. */
  constructor(
    readonly reason: string,
    readonly source: string,
    span: Span,
  ) {
    super(`${reason} At character ${span.start + 1}:\n${excerpt(source, span)}`);
    this.start = span.start;
    this.end = span.end;
  }
}

/** An `ExpressionError` as plain data, which can cross a thread. */
export interface ExpressionProblem extends Span {
  reason: string;
}

export const problemOf = ({ reason, start, end }: ExpressionError): ExpressionProblem => ({
  reason,
  start,
  end,
});

/** Thrown by code that knows values but not their place. The evaluator locates it, at the argument if one is given. */
export class Misuse extends Error {
  constructor(
    message: string,
    readonly argument?: number,
  ) {
    super(message);
  }
}
