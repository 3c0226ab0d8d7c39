import { autocompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import { Compartment, Transaction } from "@codemirror/state";
import { EditorView, keymap, placeholder as placeholderText, tooltips } from "@codemirror/view";
import { useEffectEvent, useLayoutEffect, useRef } from "react";
import type { ExpressionProblem } from "../../../src/expression/error.ts";
import type { ColumnProfile } from "../../../src/table/profile.ts";
import { completionsFor } from "./completions.ts";
import { EDITOR_LOOK, SPARK_SQL } from "./look.ts";

interface CodeBoxProps {
  label: string;
  value: string;
  onChange: (value: string) => void;
  columns: readonly ColumnProfile[];
  placeholder?: string;
  problem?: ExpressionProblem;
  describedBy: string;
}

const settings = new Compartment();

/** A fault at the very end has no width, so its mark takes the last character. */
function markOf({ start, end, reason }: ExpressionProblem, length: number) {
  const from = Math.max(0, Math.min(start, length - 1));
  return { from, to: Math.min(Math.max(end, from + 1), length), severity: "error" as const, message: reason };
}

export default function CodeBox(props: CodeBoxProps) {
  const { label, value, onChange, columns, placeholder = "", problem, describedBy } = props;
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const report = useEffectEvent(onChange);
  const invalid = problem !== undefined;

  useLayoutEffect(() => {
    const view = new EditorView({
      parent: parent.current!,
      extensions: [
        SPARK_SQL,
        EDITOR_LOOK,
        EditorView.lineWrapping,
        history(),
        closeBrackets(),
        tooltips({ parent: document.body }),
        keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]),
        settings.of([]),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          const isGiven = transactions.some((change) => change.annotation(Transaction.remote));
          if (docChanged && !isGiven) report(state.doc.toString());
        }),
      ],
    });
    editor.current = view;
    return () => view.destroy();
  }, []);

  useLayoutEffect(() => {
    const attributes = { "aria-label": label, "aria-describedby": describedBy, "aria-invalid": `${invalid}` };
    editor.current?.dispatch({
      effects: settings.reconfigure([
        placeholderText(placeholder),
        EditorView.contentAttributes.of(attributes),
        autocompletion({ override: [completionsFor(columns)], icons: false }),
      ]),
    });
  }, [label, describedBy, invalid, placeholder, columns]);

  // A passive effect could run after the next keystroke, and take it back.
  useLayoutEffect(() => {
    const view = editor.current;
    if (!view || view.state.doc.toString() === value) return;
    view.dispatch({
      changes: { from: 0, to: view.state.doc.length, insert: value },
      annotations: [Transaction.remote.of(true), Transaction.addToHistory.of(false)],
    });
  }, [value]);

  useLayoutEffect(() => {
    const view = editor.current;
    view?.dispatch(setDiagnostics(view.state, problem ? [markOf(problem, view.state.doc.length)] : []));
  }, [problem]);

  return <div ref={parent} />;
}
