import { transferHandlers } from "comlink";
import type { FileFault } from "../io/file-fault.ts";

/** Comlink sends only an error's name, message and stack, though it restores any key that arrives. */
export function sendRemediesWithErrors(): void {
  const usual = transferHandlers.get("throw")!;
  transferHandlers.set("throw", {
    ...usual,
    serialize(thrown) {
      const [sent, transfer] = usual.serialize(thrown);
      const { remedies, isBeyondOptions } = (thrown as { value?: Partial<FileFault> }).value ?? {};
      if (remedies || isBeyondOptions)
        Object.assign((sent as { value: object }).value, { remedies, isBeyondOptions });
      return [sent, transfer];
    },
  });
}
