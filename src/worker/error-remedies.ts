import { transferHandlers } from "comlink";
import type { InputError } from "../base/errors.ts";

/** Comlink sends only an error's name, message and stack, though it restores any key that arrives. */
export function sendRemediesWithErrors(): void {
  const usual = transferHandlers.get("throw")!;
  transferHandlers.set("throw", {
    ...usual,
    serialize(thrown) {
      const [sent, transfer] = usual.serialize(thrown);
      const remedies = (thrown as { value?: InputError }).value?.remedies;
      if (remedies) Object.assign((sent as { value: object }).value, { remedies });
      return [sent, transfer];
    },
  });
}
