import { useId, type ReactNode } from "react";
import layout from "../styles/layout.module.css";
import { ErrorBoundary } from "./ErrorBoundary.tsx";
import styles from "./surfaces.module.css";

export interface CardProps {
  title: string;
  note?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function Heading({ id, title, note, actions }: Omit<CardProps, "children"> & { id?: string }) {
  return (
    <div className={styles.heading}>
      <div>
        <h2 id={id}>{title}</h2>
        {note && <small>{note}</small>}
      </div>
      {actions && <div className={layout.row}>{actions}</div>}
    </div>
  );
}

export function Card({ children, ...heading }: CardProps) {
  return (
    <section className={styles.card}>
      <Heading {...heading} />
      {children}
    </section>
  );
}

/** A card that holds a chart, and is named by its title. A chart that throws takes only this card down. */
export function Figure({ children, ...heading }: CardProps) {
  const id = useId();
  return (
    <figure className={styles.card} aria-labelledby={id}>
      <Heading id={id} {...heading} />
      <ErrorBoundary>{children}</ErrorBoundary>
    </figure>
  );
}

export function Badge({ children }: { children: ReactNode }) {
  return <span className={styles.badge}>{children}</span>;
}

export interface Fact {
  label: string;
  value: string;
  note?: string;
  help?: string;
}

export function Facts({ facts }: { facts: Fact[] }) {
  return (
    <dl className={styles.facts}>
      {facts.map(({ label, value, note, help }) => (
        <div key={label} title={help}>
          <dt>{label}</dt>
          <dd>
            {value}
            {note && <small>{note}</small>}
          </dd>
        </div>
      ))}
    </dl>
  );
}
