import styles from "./surfaces.module.css";

export function ProgressBar({ label, fraction }: { label: string; fraction: number }) {
  const percent = Math.round(fraction * 100);
  return (
    <div role="progressbar" aria-label={label} aria-valuenow={percent} className={styles.track}>
      <div style={{ width: `${percent}%` }} />
    </div>
  );
}
