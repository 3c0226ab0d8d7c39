import type { AnyPoolTask } from "../../../platform/pool.ts";

export const treeTasks: AnyPoolTask[] = [];
