import { answer, type TaskRequest } from "../platform/pool.ts";
import { POOL_TASKS } from "./pool-tasks.ts";

self.onmessage = (event: MessageEvent<TaskRequest>) =>
  answer(POOL_TASKS, event.data, (reply, transfer) => self.postMessage(reply, { transfer }));
