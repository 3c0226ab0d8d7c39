/** The Stop of reading and scoring. */
import { create } from "zustand";
import { engine } from "../../src/worker/client.ts";

/** Ends a job without a failure: the user asked for it, and nothing has changed. */
export class Stopped extends Error {}

export const useReadingStop = create<{ stop?: () => void }>(() => ({}));

/** Offers a Stop while this call of the engine reads its file. */
export async function stoppable<Result>(reading: Promise<Result>): Promise<Result> {
  let isStopped = false;
  const stop = () => {
    isStopped = true;
    void engine.stopReading();
  };
  useReadingStop.setState({ stop });
  try {
    return await reading;
  } catch (error) {
    throw isStopped ? new Stopped() : error;
  } finally {
    useReadingStop.setState({ stop: undefined });
  }
}
