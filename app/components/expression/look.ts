import { SQLDialect } from "@codemirror/lang-sql";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { KEYWORDS } from "./completions.ts";

/** Only for colours and for knowing what the cursor is in; the engine has the real parser. */
export const SPARK_SQL = SQLDialect.define({
  keywords: KEYWORDS.join(" ").toLowerCase(),
  backslashEscapes: true,
  doubleQuotedStrings: true,
  identifierQuotes: "`",
}).language;

const TEXT_COLOUR = "light-dark(#0b6e4f, #6fd3ac)";

export const EDITOR_LOOK = [
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: [tags.keyword, tags.null, tags.bool], color: "var(--accent)" },
      { tag: [tags.string, tags.number], color: TEXT_COLOUR },
      { tag: tags.special(tags.string), color: "var(--text)" },
      { tag: tags.comment, color: "var(--muted)" },
    ]),
  ),
  EditorView.theme({
    "&.cm-focused": { outline: "none" },
    ".cm-scroller": { maxHeight: "240px", font: "var(--text-sm) / 18px var(--mono)" },
    ".cm-content": { padding: "6px 0", caretColor: "var(--text)" },
    ".cm-line": { padding: "0 var(--space-2)" },
    ".cm-placeholder": { color: "var(--muted)" },
    ".cm-lintRange-error": {
      backgroundImage: "none",
      textDecoration: "underline wavy var(--danger)",
      textDecorationSkipInk: "none",
      textUnderlineOffset: "3px",
    },
    ".cm-tooltip": {
      border: "1px solid var(--line-strong)",
      borderRadius: "var(--radius)",
      background: "var(--surface)",
      boxShadow: "var(--shadow)",
    },
    ".cm-tooltip.cm-tooltip-autocomplete > ul": {
      maxHeight: "220px",
      padding: "var(--space-1)",
      font: "var(--text-sm) var(--mono)",
    },
    ".cm-tooltip.cm-tooltip-autocomplete > ul > li": {
      padding: "var(--space-1) var(--space-2)",
      borderRadius: "4px",
    },
    ".cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]": {
      background: "var(--accent-soft)",
      color: "var(--accent)",
    },
    ".cm-completionMatchedText": { fontWeight: "700", textDecoration: "none" },
    ".cm-completionDetail": { color: "var(--muted)", fontStyle: "normal" },
    ".cm-tooltip.cm-completionInfo": { maxWidth: "280px", padding: "var(--space-2) var(--space-3)" },
  }),
];
