import { clusterTasks } from "../compute/cpu/clusters/tasks.ts";
import { linearTasks } from "../compute/cpu/linear/tasks.ts";
import { networkTask } from "../compute/cpu/neural/task.ts";
import { treeTasks } from "../compute/cpu/trees/tasks.ts";
import { expressionTask } from "../expression/stoppable.ts";
import { localTask } from "../forecast/methods/local.ts";
import { readPieceTask } from "../io/csv/read-piece.ts";
import { isolationTask } from "../models/isolation/on-pool.ts";
import type { AnyPoolTask } from "../platform/pool.ts";

/** Everything that a pool thread can be asked to do. */
export const POOL_TASKS: readonly AnyPoolTask[] = [
  ...linearTasks,
  ...treeTasks,
  ...clusterTasks,
  networkTask,
  isolationTask,
  expressionTask,
  readPieceTask,
  localTask,
];
