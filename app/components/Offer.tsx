import type { ReactNode } from "react";
import layout from "../styles/layout.module.css";
import styles from "./Offer.module.css";

/** A line of news, with what can be done about it. */
export function Offer({ children, actions }: { children: ReactNode; actions: ReactNode }) {
  return (
    <aside className={styles.offer}>
      <div>{children}</div>
      <div className={layout.row}>{actions}</div>
    </aside>
  );
}
