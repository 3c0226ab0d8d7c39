import { Square, X } from "lucide-react";
import type { ReactNode } from "react";
import { inPageWords } from "../../src/present/page-words.ts";
import { reopenAfterHalt } from "../state/engine/recovery.ts";
import { useEntry } from "../state/project/store.ts";
import { setView, useView, type Recovery, type WayOn } from "../state/view/view.ts";
import layout from "../styles/layout.module.css";
import { Button } from "./Button.tsx";
import { Spinner } from "./EmptyState.tsx";
import { Problem } from "./Notices.tsx";
import { ProgressBar } from "./ProgressBar.tsx";
import styles from "./shell.module.css";

interface ToastProps {
  title: string;
  message?: string;
  isProblem?: boolean;
  waysOn?: WayOn[];
  /** Beside the words. */
  children?: ReactNode;
}

function Toast({ title, message, isProblem, waysOn = [], children }: ToastProps) {
  const content = (
    <div className={styles.toast}>
      <div>
        <strong>{title}</strong>
        {message && <p>{inPageWords(message)}</p>}
        {waysOn.length > 0 && (
          <div className={styles.waysOn}>
            {waysOn.map(({ label, take }) => (
              <Button key={label} onClick={take}>
                {label}
              </Button>
            ))}
          </div>
        )}
      </div>
      {children}
    </div>
  );
  if (isProblem) return <Problem>{content}</Problem>;
  return (
    <div role="status" className={styles.busy}>
      {content}
    </div>
  );
}

const dismiss = (what: "failure" | "recovery" | "offersUpdate", label = "Dismiss") => (
  <Button look="quiet" aria-label={label} onClick={() => setView({ [what]: undefined })}>
    <X />
  </Button>
);

const RESTARTED = { title: "The engine stopped, and was started again" };
const KEEPS_STOPPING = { title: "The engine keeps stopping", isProblem: true };
const ADVICE = "It may be short of memory: try fewer rows or smaller models, or close other tabs.";

const RECOVERIES: Record<Recovery, ToastProps> = {
  reopened: { ...RESTARTED, message: "Your data, set-up and results are kept." },
  resumed: { ...RESTARTED, message: "The run was resumed from the cells that had finished." },
  repeating: { ...KEEPS_STOPPING, message: `Your work is open again, but no run was resumed. ${ADVICE}` },
  halted: { ...KEEPS_STOPPING, message: `Your work is kept, but was not opened again. ${ADVICE}` },
};

export function Toasts() {
  const { busy, failure, stopReading: stop, recovery, offersUpdate } = useView();
  const hasData = useEntry() !== undefined;
  return (
    <div className={styles.toasts}>
      {recovery && (
        <Toast {...RECOVERIES[recovery]}>
          {recovery === "halted" ? (
            <Button onClick={reopenAfterHalt}>Open again</Button>
          ) : (
            dismiss("recovery")
          )}
        </Toast>
      )}
      {offersUpdate && (
        <Toast title={`A new version of Tabfit is ready${hasData ? " for your next visit" : ""}.`}>
          {!hasData && <Button onClick={() => location.reload()}>Reload</Button>}
          {dismiss("offersUpdate", "Not now")}
        </Toast>
      )}
      {failure && (
        <Toast isProblem {...failure}>
          {dismiss("failure")}
        </Toast>
      )}
      {busy && (
        <div role="status" className={styles.busy}>
          <p>
            <Spinner />
            <span className={layout.truncate}>{busy.label}</span>
            {stop && (
              <Button look="quiet" aria-label="Stop reading" onClick={stop}>
                <Square />
                Stop
              </Button>
            )}
          </p>
          {busy.fraction !== undefined && (
            <ProgressBar label="Progress of reading" fraction={busy.fraction} />
          )}
        </div>
      )}
    </div>
  );
}
