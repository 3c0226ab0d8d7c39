import { X } from "lucide-react";
import { Button } from "../components/Button.tsx";
import { useWorkspace } from "../state/workspace.ts";
import { useUpdate } from "./register.ts";
import styles from "./UpdateOffer.module.css";

export function UpdateOffer() {
  const isOffered = useUpdate((state) => state.isOffered);
  const hasData = useWorkspace((state) => state.data !== undefined);
  if (!isOffered) return null;
  return (
    <div role="status" className={styles.offer}>
      <p>A new version of Tabfit is ready{hasData && " for your next visit"}.</p>
      {!hasData && <Button onClick={() => location.reload()}>Reload</Button>}
      <Button look="quiet" aria-label="Not now" onClick={() => useUpdate.setState({ isOffered: false })}>
        <X />
      </Button>
    </div>
  );
}
