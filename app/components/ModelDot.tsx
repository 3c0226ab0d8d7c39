import styles from "./surfaces.module.css";

export function ModelDot({ colour }: { colour: string }) {
  return <span className={styles.dot} style={{ background: colour }} />;
}
