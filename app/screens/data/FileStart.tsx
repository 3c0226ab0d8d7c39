import styles from "./ReadingOptions.module.css";

/** The file's first lines as it has them, numbered, with the chosen title lines struck out. */
export function FileStart({ lines, titleLines = 0 }: { lines: readonly string[]; titleLines?: number }) {
  return (
    <ol className={styles.lines} aria-label="Start of the file" tabIndex={0}>
      {lines.map((line, index) => (
        <li key={index}>{index < titleLines ? <del>{line}</del> : line}</li>
      ))}
    </ol>
  );
}
