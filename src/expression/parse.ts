/** Spark SQL's expression grammar, by recursive descent from the loosest operator to the tightest. */
import { LIMITS } from "../base/limits.ts";
import { count } from "../base/words.ts";
import { ExpressionError } from "./error.ts";
import { childrenOf, type Node } from "./syntax.ts";
import { TokenCursor } from "./token-cursor.ts";

const SYNONYMS: Record<string, string> = { "==": "=", "<>": "!=", regexp: "rlike" };
const RESERVED = ["and", "or", "not", "when", "then", "else"];
const TAKE_A_UNIT = ["timestampadd", "timestampdiff"];
const TRIM_SIDES = { both: "trim", leading: "ltrim", trailing: "rtrim" };

class Parser extends TokenCursor {
  private nesting = 0;
  private readonly depths = new Map<Node, number>();

  whole(): Node {
    const node = this.expression();
    return this.peek().kind === "end" ? node : this.unexpected("an operator or the end");
  }

  private checked(node: Node): Node {
    const depth =
      1 + childrenOf(node).reduce((most, child) => Math.max(most, this.depths.get(child) ?? 0), 0);
    if (depth > LIMITS.expressionDepth)
      this.fail(`An expression can chain at most ${LIMITS.expressionDepth} operations.`, node);
    this.depths.set(node, depth);
    return node;
  }

  private nested(parse: () => Node): Node {
    if (++this.nesting > LIMITS.expressionNesting)
      this.fail(`An expression can nest at most ${LIMITS.expressionNesting} deep.`, this.peek());
    const node = parse();
    this.nesting--;
    return node;
  }

  private operator(name: string, args: Node[], start: number): Node {
    return this.checked({ kind: "operator", name: SYNONYMS[name] ?? name, args, ...this.since(start) });
  }

  private call(name: string, args: Node[], start: number): Node {
    return this.checked({ kind: "call", name, args, ...this.since(start) });
  }

  private chain(operators: string[], operand: () => Node): Node {
    const { start } = this.peek();
    let left = operand();
    for (let name; (name = this.accept(...operators));) left = this.operator(name, [left, operand()], start);
    return left;
  }

  private expression(): Node {
    return this.nested(() => this.chain(["or"], () => this.chain(["and"], () => this.negation())));
  }

  private negation(): Node {
    const { start } = this.peek();
    if (!this.accept("not", "!")) return this.predicate();
    return this.operator("not", [this.nested(() => this.negation())], start);
  }

  private predicate(): Node {
    const { start } = this.peek();
    const subject = this.comparison();
    const isTest = this.accept("is");
    const negated = this.accept("not");
    const test = isTest ? this.isTest(subject, start) : this.match(subject, start, negated !== undefined);
    return negated ? this.operator("not", [test], start) : test;
  }

  private isTest(subject: Node, start: number): Node {
    const what = this.expect("null", "true", "false", "distinct");
    if (what === "null") return this.call("isnull", [subject], start);
    if (what === "distinct") {
      this.expect("from");
      return this.operator("not", [this.operator("<=>", [subject, this.comparison()], start)], start);
    }
    return this.operator(
      "<=>",
      [subject, { kind: "literal", value: what === "true", ...this.since(start) }],
      start,
    );
  }

  private match(subject: Node, start: number, required: boolean): Node {
    const keywords = ["between", "in", "like", "ilike", "rlike", "regexp"];
    const name = required ? this.expect(...keywords) : this.accept(...keywords);
    if (!name) return subject;
    if (name === "in") {
      this.expect("(");
      return this.operator(name, [subject, ...this.restOfList(this.expression())], start);
    }
    const args = [subject, this.comparison()];
    if (name === "between" ? this.expect("and") : name.endsWith("like") && this.accept("escape")) {
      args.push(this.comparison());
    }
    return this.operator(name, args, start);
  }

  private comparison(): Node {
    return this.chain(["=", "==", "!=", "<>", "<", "<=", ">", ">=", "<=>"], () => this.sum());
  }

  private sum(): Node {
    const { start } = this.peek();
    const product = () => this.chain(["*", "/", "%", "div"], () => this.signed());
    let left = product();
    for (let name; (name = this.accept("+", "-", "||"));) {
      if (name !== "||" && this.atInterval()) left = this.shifted(left, name, start);
      else left = this.operator(name, [left, product()], start);
    }
    return left;
  }

  private atInterval(): boolean {
    return this.keyword() === "interval" && ["number", "string"].includes(this.peek(1).kind);
  }

  /** `t + INTERVAL 2 HOURS`. */
  private shifted(time: Node, sign: string, start: number): Node {
    this.next();
    const { start: amountStart, end, text } = this.next();
    const [, digits, unitInside] = /^\s*([+-]?\d+)\s*([a-z]*)\s*$/i.exec(text) ?? [];
    const span = { start: amountStart, end };
    if (!digits) this.fail("An interval is a whole number and a unit, such as INTERVAL 2 HOURS.", span);
    const amount: Node = {
      kind: "literal",
      value: Number(digits) * (sign === "-" ? -1 : 1),
      whole: true,
      ...span,
    };
    const unit: Node = unitInside ? { kind: "literal", value: unitInside, ...span } : this.unit();
    return this.call("timestampadd", [unit, amount, time], start);
  }

  private unit(): Node {
    if (this.peek().kind !== "word") this.unexpected("a unit of time, such as DAY");
    const { text, start, end } = this.next();
    return { kind: "literal", value: text, start, end };
  }

  private signed(): Node {
    const { start } = this.peek();
    const sign = this.accept("-", "+");
    if (sign) return this.operator(`unary${sign}`, [this.nested(() => this.signed())], start);
    let node = this.primary();
    while (this.accept("::"))
      node = this.checked({ kind: "cast", type: this.typeName(), args: [node], ...this.since(start) });
    return node;
  }

  private typeName(): string {
    if (this.peek().kind !== "word") this.unexpected("a type, such as INT, DOUBLE or STRING");
    const name = this.next().text.toLowerCase();
    if (!this.accept("(")) return name;
    const sizes: string[] = [];
    do sizes.push(this.peek().kind === "number" ? this.next().text : this.unexpected("a size"));
    while (this.expect(",", ")") === ",");
    return `${name}(${sizes.join()})`;
  }

  private primary(): Node {
    const { kind, text, start, end } = this.peek();
    const word = this.keyword();
    if (this.accept("(")) {
      const inner = this.expression();
      this.expect(")");
      return inner;
    }
    if (kind === "end" || kind === "symbol" || RESERVED.includes(word)) this.unexpected("a value");
    if (this.atInterval())
      this.fail("An interval can only be added to a time, or taken from one.", this.peek());
    this.next();
    if (kind === "number") {
      return { kind: "literal", value: parseFloat(text), whole: /^\d+[lsy]?$/i.test(text), start, end };
    }
    if (kind === "string") {
      let value = text;
      while (this.peek().kind === "string") value += this.next().text;
      return { kind: "literal", value, ...this.since(start) };
    }
    if (word === "null") return { kind: "literal", value: null, start, end };
    if (word === "true" || word === "false") return { kind: "literal", value: word === "true", start, end };
    if (word === "case") return this.caseWhen(start);
    if ((word === "date" || word === "timestamp") && this.peek().kind === "string") {
      return this.operator(word, [this.primary()], start);
    }
    if (kind === "word" && this.accept("(")) return this.invocation(word, start);
    return { kind: "column", name: text, start, end };
  }

  private caseWhen(start: number): Node {
    const hasSubject = this.keyword() !== "when";
    const args = hasSubject ? [this.expression()] : [];
    let keyword = this.expect("when");
    for (; keyword === "when"; keyword = this.expect("when", "else", "end")) {
      args.push(this.expression());
      this.expect("then");
      args.push(this.expression());
    }
    args.push(
      keyword === "else" ? this.expression() : { kind: "literal", value: null, ...this.since(start) },
    );
    if (keyword === "else") this.expect("end");
    return this.checked({ kind: "case", hasSubject, args, ...this.since(start) });
  }

  private restOfList(first: Node): Node[] {
    const items = [first];
    while (this.expect(",", ")") === ",") items.push(this.expression());
    return items;
  }

  /** After `name(`. A few functions have keywords between their arguments. */
  private invocation(name: string, start: number): Node {
    if (this.accept(")")) return this.call(name, [], start);
    if (name === "cast" || name === "try_cast") {
      const args = [this.expression()];
      this.expect("as");
      const type = this.typeName();
      this.expect(")");
      return this.checked({ kind: "cast", type, args, ...this.since(start) });
    }
    if (name === "extract") {
      const field = this.unit();
      this.expect("from");
      return this.call("date_part", [field, ...this.restOfList(this.expression())], start);
    }
    const side = name === "trim" ? Object.entries(TRIM_SIDES).find(([word]) => this.accept(word)) : undefined;
    if (side) {
      const characters = this.keyword() === "from" ? [] : [this.expression()];
      this.expect("from");
      return this.call(side[1], [...characters, ...this.restOfList(this.expression())], start);
    }
    if (TAKE_A_UNIT.includes(name)) return this.call(name, this.restOfList(this.unit()), start);
    const args = [name === "position" ? this.nested(() => this.comparison()) : this.expression()];
    const joins = name === "position" ? ["in"] : /^(substr(ing)?|trim)$/.test(name) ? ["from", "for"] : [];
    while (this.expect(",", ")", ...joins) !== ")") args.push(this.expression());
    return this.call(name, args, start);
  }
}

export function parse(source: string): Node {
  if (source.length > LIMITS.expressionCharacters) {
    const span = { start: LIMITS.expressionCharacters, end: source.length };
    throw new ExpressionError(
      `An expression can have at most ${count(LIMITS.expressionCharacters, "character")}.`,
      source,
      span,
    );
  }
  return new Parser(source).whole();
}
