import { X } from "lucide-react";
import { useEffect, useId, useRef, type ReactNode } from "react";
import { Button } from "./Button.tsx";
import { Heading } from "./Card.tsx";
import styles from "./Dialog.module.css";

interface DialogProps {
  title: string;
  note: ReactNode;
  /** Beside the button that closes it. */
  action: ReactNode;
  shape?: "short" | "narrow" | "fitted";
  onClose: () => void;
  children: ReactNode;
}

export function Dialog({ title, note, action, shape, onClose, children }: DialogProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} className={styles.dialog} data-shape={shape} aria-labelledby={id} onClose={onClose}>
      <Heading
        id={id}
        title={title}
        note={note}
        actions={
          <>
            {action}
            <Button look="quiet" aria-label="Close" onClick={() => dialog.current?.close()}>
              <X />
            </Button>
          </>
        }
      />
      {children}
    </dialog>
  );
}
