import type { AnyPoolTask } from "../../../platform/pool.ts";
import { boostTask } from "./boosting.ts";
import { forestTask } from "./forest.ts";
import { scoreTask } from "./scoring.ts";

export const treeTasks: AnyPoolTask[] = [forestTask, boostTask, scoreTask];
