import { LoaderCircle } from "lucide-react";
import type { ReactNode } from "react";
import layout from "../styles/layout.module.css";
import styles from "./surfaces.module.css";

interface EmptyStateProps {
  icon: ReactNode;
  title: string;
  children: ReactNode;
  actions?: ReactNode;
}

export function EmptyState({ icon, title, children, actions }: EmptyStateProps) {
  return (
    <div className={styles.empty}>
      <span className={styles.emblem}>{icon}</span>
      <h2>{title}</h2>
      <p>{children}</p>
      {actions && <div className={layout.row}>{actions}</div>}
    </div>
  );
}

export function Spinner() {
  return <LoaderCircle className={styles.spinner} />;
}

export function Busy({ children }: { children: ReactNode }) {
  return (
    <div role="status" className={styles.empty}>
      <Spinner />
      <p>{children}</p>
    </div>
  );
}
