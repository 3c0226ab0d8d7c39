import { X } from "lucide-react";
import { dismissFailure, useActivity } from "../state/activity.ts";
import layout from "../styles/layout.module.css";
import { Button } from "./Button.tsx";
import { Spinner } from "./EmptyState.tsx";
import { Problem } from "./Notices.tsx";
import { ProgressBar } from "./ProgressBar.tsx";
import styles from "./shell.module.css";

export function ActivityToast() {
  const { busy, failure } = useActivity();
  return (
    <div className={styles.toasts}>
      {failure && (
        <Problem>
          <div className={styles.failure}>
            <div>
              <strong>{failure.title}</strong>
              <p>{failure.message}</p>
              {Boolean(failure.waysOn?.length) && (
                <div className={styles.waysOn}>
                  {failure.waysOn?.map(({ label, take }) => (
                    <Button key={label} onClick={take}>
                      {label}
                    </Button>
                  ))}
                </div>
              )}
            </div>
            <Button look="quiet" aria-label="Dismiss" onClick={dismissFailure}>
              <X />
            </Button>
          </div>
        </Problem>
      )}
      {busy && (
        <div role="status" className={styles.busy}>
          <p>
            <Spinner />
            <span className={layout.truncate}>{busy.label}</span>
          </p>
          {busy.fraction !== undefined && (
            <ProgressBar label="Progress of reading" fraction={busy.fraction} />
          )}
        </div>
      )}
    </div>
  );
}
