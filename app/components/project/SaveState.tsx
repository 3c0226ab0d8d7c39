import { Check, CircleAlert, LayoutList } from "lucide-react";
import { useProject } from "../../state/project-saving.ts";
import { closeProject } from "../../state/project.ts";
import { useRun } from "../../state/run.ts";
import { Button } from "../Button.tsx";
import styles from "./project.module.css";
import { showBanner } from "./ProjectBanner.tsx";

/** Whether the work is safe, and the way back to the list. */
export function SaveState() {
  const { open, unsaved, obstacle } = useProject();
  const running = useRun((state) => state.live !== undefined);
  if (!open) return null;
  return (
    <>
      {obstacle ? (
        <button type="button" className={styles.notSaved} title="Show why" onClick={showBanner}>
          <CircleAlert />
          <span>Not saved</span>
        </button>
      ) : (
        <small className={styles.state} title={`The project "${open.name}" saves itself in this browser`}>
          {!unsaved && <Check />}
          <span>{unsaved ? "Saving…" : "Saved"}</span>
        </small>
      )}
      <Button look="quiet" aria-label="All projects" disabled={running} onClick={closeProject}>
        <LayoutList />
      </Button>
    </>
  );
}
