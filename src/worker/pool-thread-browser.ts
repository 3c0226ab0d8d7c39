import { holdLifeLock } from "../platform/life.ts";
import { answer, type TaskRequest } from "../platform/pool.ts";
import { POOL_TASKS } from "./pool-tasks.ts";

const isWatched = holdLifeLock();

self.onmessage = async (event: MessageEvent<TaskRequest>) => {
  await isWatched;
  answer(POOL_TASKS, event.data, (reply, transfer) => self.postMessage(reply, { transfer }));
};
