import type { AnyPoolTask } from "../../../platform/pool.ts";

export const linearTasks: AnyPoolTask[] = [];
