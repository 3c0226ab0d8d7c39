/** HTML in which every value is text, unless it was itself made by `markup`. */

class Markup {
  constructor(readonly source: string) {}
}

export type { Markup };
export type Content = Markup | string | number | false | null | undefined | readonly Content[];

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
  // A direction override in a name would reverse the rest of its sentence, figures too.
  "\u202d": "\ufffd",
  "\u202e": "\ufffd",
};

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join("");
  if (content === false || content === null || content === undefined) return "";
  return String(content).replace(/[&<>"'\u202d\u202e]/g, (character) => ENTITIES[character]);
}

/** Safe for an element's text and for a quoted attribute. Users' text must stay out of `style` and of addresses. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.map((part, at) => part + sourceOf(values[at])).join(""));
}
