import type { ReactNode } from "react";
import type { Notice } from "../../src/base/notice.ts";
import { Note } from "./Notices.tsx";
import styles from "./OnnxNotes.module.css";

/** None is folded away: a caller that skips a step gets wrong predictions, and no error. */
export function OnnxNotes({ notices, children }: { notices: readonly Notice[]; children: ReactNode }) {
  return (
    <section aria-label="ONNX export" aria-live="polite" className={styles.notes} tabIndex={0}>
      <Note>
        {children} The graph takes each column by name: text as strings, the others as float64.
        <ul>
          {notices.map(({ message }, index) => (
            <li key={index}>{message}</li>
          ))}
        </ul>
      </Note>
    </section>
  );
}
