import type { MemoryEstimate } from "../../../src/experiment/memory.ts";
import { byteSize } from "../../../src/worker/schemas.ts";
import layout from "../../styles/layout.module.css";

export function MemoryNote({ leastBytes, mostBytes, budgetBytes }: MemoryEstimate) {
  const [least, most] = [leastBytes, mostBytes].map(byteSize);
  return (
    <p className={layout.muted}>
      Training needs about {least === most ? least : `${least} to ${most}`} of memory. This tab can hold{" "}
      {byteSize(budgetBytes)}.
    </p>
  );
}
