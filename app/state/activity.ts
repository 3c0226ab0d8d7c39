/** What the page is waiting for, and the last thing that went wrong. */
import { create } from "zustand";
import { messageOf } from "../../src/worker/schemas.ts";
import { goToLater, type Screen } from "./navigation.ts";
import { Stopped } from "./stop-reading.ts";

/** Something that can be done about a failure. */
export interface WayOn {
  label: string;
  take(): void;
}

interface Activity {
  busy?: { label: string; fraction?: number };
  failure?: { title: string; message: string; waysOn?: WayOn[] };
}

export const useActivity = create<Activity>(() => ({}));

export function showFailure(title: string, error: unknown, waysOn?: WayOn[]): void {
  useActivity.setState({ failure: { title, message: messageOf(error), waysOn } });
}

export function dismissFailure(): void {
  useActivity.setState({ failure: undefined });
}

let queue = Promise.resolve();
let lead: (screen: Screen) => void;

/** Inside `perform`: shows what the job has made, unless the user has gone to another screen since asking for it. */
export const leadTo = (screen: Screen) => lead(screen);

/** Shows a job's progress and its failure. Jobs take turns, so the file dropped last is the one that stays. */
export function perform(
  words: { busy: string; failed: string; waysOn?: (error: unknown) => WayOn[] },
  job: (onProgress: (fraction: number) => void) => Promise<void>,
): Promise<void> {
  const own = goToLater();
  queue = queue.then(async () => {
    lead = own;
    useActivity.setState({ busy: { label: words.busy }, failure: undefined });
    try {
      await job((fraction) => useActivity.setState({ busy: { label: words.busy, fraction } }));
    } catch (error) {
      if (!(error instanceof Stopped)) showFailure(words.failed, error, words.waysOn?.(error));
    }
    useActivity.setState({ busy: undefined });
  });
  return queue;
}
