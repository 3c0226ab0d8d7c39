import { Check } from "lucide-react";
import type { ComponentProps } from "react";
import type { Remedy } from "../../src/base/notice.ts";
import { perform } from "../state/activity.ts";
import { adopt } from "../state/data-file.ts";
import { isTaken, remedied } from "../state/remedy.ts";
import { useWorkspace } from "../state/workspace.ts";
import styles from "./Remedies.module.css";

/** A reading that fails changes nothing. */
function take(remedy: Remedy): void {
  const edited = () => remedied(useWorkspace.getState().experiment, remedy);
  if (!remedy.read) return useWorkspace.setState({ experiment: edited() });
  void perform({ busy: "Reading the file again", failed: "Could not read the file that way" }, (onProgress) =>
    adopt(edited(), onProgress),
  );
}

/** Looks like a remedy, for one that changes only what is shown. */
export function RemedyButton(button: ComponentProps<"button">) {
  return <button type="button" className={styles.remedy} {...button} />;
}

export function Remedies({ remedies }: { remedies: readonly Remedy[] }) {
  const experiment = useWorkspace((state) => state.experiment);
  return remedies.map((remedy) => {
    const taken = isTaken(remedy, experiment);
    return (
      <RemedyButton key={remedy.label} aria-disabled={taken} onClick={() => taken || take(remedy)}>
        {taken && <Check />}
        {taken ? `${remedy.label}: done` : remedy.label}
      </RemedyButton>
    );
  });
}
