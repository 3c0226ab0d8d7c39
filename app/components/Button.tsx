import type { ComponentProps, ReactNode } from "react";
import { warmEngine } from "../../src/worker/client.ts";
import { linkTo, type Screen } from "../state/view/screens.ts";
import styles from "./controls.module.css";

interface Look {
  look?: "primary" | "secondary" | "quiet";
  children: ReactNode;
}

/** For a button that the second click of a double click may land on unmeant: Stop in the place of Train, or the next row's bin. */
export const onFirstClick = (action: () => unknown) => (click: { detail: number }) =>
  click.detail < 2 && action();

export function Button({ look = "secondary", ...button }: Look & ComponentProps<"button">) {
  return <button type="button" className={styles[look]} title={button["aria-label"]} {...button} />;
}

export function LinkButton({ look = "secondary", to, children }: Look & { to: Screen }) {
  return (
    <a className={styles[look]} href={linkTo(to)}>
      {children}
    </a>
  );
}

export function FileButton({
  look = "secondary",
  label,
  multiple,
  onFile,
  children,
}: Look & { label: string; multiple?: boolean; onFile: (...files: File[]) => void }) {
  return (
    <span className={styles[look]}>
      {children}
      <input
        type="file"
        className={styles.file}
        aria-label={label}
        title=""
        multiple={multiple}
        onClick={warmEngine}
        onChange={({ target }) => {
          const files = [...(target.files ?? [])];
          // Lets the same file be picked again.
          target.value = "";
          if (files.length > 0) onFile(...files);
        }}
      />
    </span>
  );
}
