import { serveNodeThread } from "../platform/node.ts";
import { POOL_TASKS } from "./pool-tasks.ts";

serveNodeThread(POOL_TASKS);
