/** The dispatches that give leaves the quantiles of their residuals. wgsl/selections.wgsl has the method. */
import { ROW_CELLS } from "./layout.ts";
import { structOf } from "./structs.ts";
import { tuningOf } from "./tuning.ts";
import { bindKernel, bindToShards, groupsFor, type Workspace } from "./workspace.ts";

/** Returns a function that follows a tree batch's last node batch. For other losses it does nothing. */
export async function quantileSetter(space: Workspace) {
  const { session, layout } = space;
  const { nodeCapacity, rootCount, shardRows } = layout.sizes;
  if (layout.digitShifts.length === 0) return async () => {};
  const { words } = structOf("Selection");
  const selections = session.buffer("selections", 2 * nodeCapacity * 4 * words);
  const passes = await Promise.all(
    layout.digitShifts.map((bits) => {
      const shift = session.bufferOf("shift", Uint32Array.of(bits), GPUBufferUsage.UNIFORM);
      const buffers = { selections, shift };
      return Promise.all([bindToShards(space, "tally", buffers), bindKernel(space, "narrow", buffers)]);
    }),
  );
  const settle = await bindKernel(space, "settle", { selections });
  const { threads, workgroups } = tuningOf(session.gpu);
  const overLeaves = Math.min(workgroups, Math.ceil((2 * nodeCapacity) / threads));
  return async (): Promise<void> => {
    for (const [tallies, narrow] of passes) {
      for (const tally of tallies)
        await session.dispatch(
          tally,
          [groupsFor(session, shardRows), rootCount],
          ROW_CELLS * shardRows * rootCount,
        );
      await session.dispatch(narrow, [overLeaves], nodeCapacity * words);
    }
    await session.dispatch(settle, [overLeaves], nodeCapacity);
  };
}
