/** The CPU's tree tasks, run in the calling thread. */
import { boostTask } from "../../src/compute/cpu/trees/boosting.ts";
import { forestTask } from "../../src/compute/cpu/trees/forest.ts";
import { scoreTask } from "../../src/compute/cpu/trees/scoring.ts";

const ignore = () => {};

export const grow = (job) => forestTask.run({ job, first: 0, end: job.treeCount }, ignore);
export const boost = (job) => boostTask.run({ job, member: 0 }, ignore);
export const score = (job) => scoreTask.run(job, ignore);
