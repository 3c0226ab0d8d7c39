import { Check } from "lucide-react";
import type { ComponentProps } from "react";
import type { Remedy } from "../../src/base/notice.ts";
import { changeReading } from "../state/data-file.ts";
import { isTaken, remedied } from "../state/remedy.ts";
import { useWorkspace } from "../state/workspace.ts";
import styles from "./Remedies.module.css";

function take(remedy: Remedy): void {
  if (remedy.read) void changeReading((experiment) => remedied(experiment, remedy));
  else useWorkspace.setState(({ experiment }) => ({ experiment: remedied(experiment, remedy) }));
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
