import { LoaderCircle } from "lucide-react";
import { useEffect, useRef, type ReactNode } from "react";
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

const SPINNER_STEP_MS = 250;

/** Turned by a timer: a CSS animation, even a stepped one, wakes the page 60 times a second. */
export function Spinner() {
  const icon = useRef<SVGSVGElement>(null);
  useEffect(() => {
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return undefined;
    let steps = 0;
    const timer = setInterval(
      () => icon.current?.style.setProperty("rotate", `${++steps * 45}deg`),
      SPINNER_STEP_MS,
    );
    return () => clearInterval(timer);
  }, []);
  return <LoaderCircle ref={icon} className={styles.spinner} />;
}

export function Busy({ children }: { children: ReactNode }) {
  return (
    <div role="status" className={styles.empty}>
      <Spinner />
      <p>{children}</p>
    </div>
  );
}
