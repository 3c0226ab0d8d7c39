import { FileUp } from "lucide-react";
import { useLayoutEffect, useState } from "react";
import { warmEngine } from "../../src/worker/client.ts";
import { droppedFiles } from "../state/files/dropped-files.ts";
import { dropFiles, dropWouldScore } from "../state/files/given-files.ts";
import { currentEntry } from "../state/project/store.ts";
import { showFailure } from "../state/view/activity.ts";
import { EmptyState } from "./EmptyState.tsx";
import styles from "./shell.module.css";

/** While a file is dragged, a browser tells its type but not its name. */
function describeDrop(type: string | undefined): { title: string; detail: string } {
  if (type === "application/json") {
    return {
      title: "Drop to open this experiment or model",
      detail: "Your data and results stay as they are.",
    };
  }
  if (dropWouldScore()) return { title: "Drop to score this file", detail: "Every row gets a prediction." };
  return {
    title: "Drop to open this file",
    detail: currentEntry()
      ? "It joins the project. Your other files and your results stay."
      : "It is read in this tab, and is not uploaded.",
  };
}

export function DropOverlay() {
  const [outcome, setOutcome] = useState<ReturnType<typeof describeDrop>>();

  // Before the first paint: a drop that nothing catches makes the browser leave the page.
  useLayoutEffect(() => {
    // Entering a child comes before leaving its parent, so the drag has left the page only at zero.
    let depth = 0;
    const listening = new AbortController();
    const on = (
      name: "dragenter" | "dragover" | "dragleave" | "drop",
      handle?: (data: DataTransfer) => void,
    ) =>
      addEventListener(
        name,
        (event) => {
          if (!event.dataTransfer?.types.includes("Files")) return;
          event.preventDefault();
          handle?.(event.dataTransfer);
        },
        { signal: listening.signal },
      );
    on("dragover");
    on("dragenter", ({ items }) => {
      if (depth++ === 0) warmEngine();
      setOutcome(describeDrop(items[0]?.type));
    });
    on("dragleave", () => {
      depth = Math.max(0, depth - 1);
      if (depth === 0) setOutcome(undefined);
    });
    function end() {
      depth = 0;
      setOutcome(undefined);
    }
    // No pointer moves during a drag, so this ends one whose leaving was never reported.
    addEventListener("pointermove", () => depth > 0 && end(), { signal: listening.signal });
    on("drop", (dropped) => {
      end();
      void droppedFiles(dropped).then(dropFiles, (error: unknown) =>
        showFailure("Nothing was opened", error),
      );
    });
    return () => listening.abort();
  }, []);

  if (!outcome) return null;
  // The overlay takes the drop itself: one on an element that the page has just replaced is never reported.
  return (
    <div className={styles.overlay}>
      <EmptyState icon={<FileUp />} title={outcome.title}>
        {outcome.detail}
      </EmptyState>
    </div>
  );
}
