import styles from "./surfaces.module.css";

/** A tint of a colour that text stays readable on, for a strength from 0 to 1. */
export const tint = (colour: string, strength: number) =>
  `color-mix(in srgb, ${colour} ${Math.round(strength * 62)}%, var(--sunken))`;

export function ModelDot({ colour }: { colour: string }) {
  return <span className={styles.dot} style={{ background: colour }} />;
}
