import { useState, type PointerEvent, type ReactNode } from "react";
import styles from "./charts.module.css";

const GAP = 14;

/** Props that give a shape its hint, and the same words as its accessible name. */
export function hint(...lines: (string | false | undefined)[]) {
  const text = lines.filter(Boolean).join("\n");
  return { "data-hint": text, role: "img", "aria-label": text };
}

/** Shows the hint of the shape under the pointer. */
export function Hints({ children }: { children: ReactNode }) {
  const [shown, setShown] = useState<{ text: string; x: number; y: number }>();
  const follow = ({ target, clientX: x, clientY: y }: PointerEvent) => {
    const text = (target as Element).closest("[data-hint]")?.getAttribute("data-hint");
    setShown(text ? { text, x, y } : undefined);
  };
  return (
    <div onPointerMove={follow} onPointerDown={follow} onPointerLeave={() => setShown(undefined)}>
      {children}
      {shown && (
        <div
          role="tooltip"
          className={styles.tooltip}
          style={{
            position: "fixed",
            zIndex: 10,
            pointerEvents: "none",
            bottom: innerHeight - shown.y + GAP,
            ...(shown.x > innerWidth * 0.7 ? { right: innerWidth - shown.x + GAP } : { left: shown.x + GAP }),
          }}
        >
          {shown.text}
        </div>
      )}
    </div>
  );
}
