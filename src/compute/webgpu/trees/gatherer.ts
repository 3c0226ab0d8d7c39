/** Collects the fits that are asked for at about the same time into groups, which share their dispatches. */
import { nextTask, pause } from "../../../base/pause.ts";
import type { Gathering } from "../../trees/jobs.ts";
import type { Tree } from "../../trees/tree.ts";
import type { Gpu } from "../gpu.ts";
import type { Fit, Shape } from "./fit.ts";
import { growGroup } from "./group.ts";
import { MOST_JOBS } from "./kernels.ts";
import { fitTogether } from "./layout.ts";

interface Waiting {
  shape: Shape;
  signal: AbortSignal;
  /** Called only when its turn comes, as it takes memory for each row. */
  prepare(): Fit;
  resolve(trees: Tree[]): void;
  reject(error: unknown): void;
}

export class Gatherer implements Gathering {
  /** One group runs while the next is prepared. */
  readonly mostJobs = 2 * MOST_JOBS;
  private waiting: Waiting[] = [];
  private preparations = 0;
  private isRunning = false;

  constructor(private readonly gpu: Gpu) {}

  grow(shape: Shape, signal: AbortSignal, prepare: () => Fit): Promise<Tree[]> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ shape, signal, prepare, resolve, reject });
      void this.runGroups();
    });
  }

  async waitFor<T>(preparation: Promise<T>): Promise<T> {
    this.preparations++;
    try {
      return await preparation;
    } finally {
      this.preparations--;
      void this.runGroups();
    }
  }

  /** The oldest fit and those that can join it, unless more may be about to. */
  private nextGroup(): Waiting[] {
    const [oldest, ...others] = this.waiting;
    if (!oldest) return [];
    const group = [oldest];
    const hasRoomFor = (fit: Waiting) =>
      fit.signal === oldest.signal &&
      fitTogether(
        this.gpu,
        [...group, fit].map(({ shape }) => shape),
      );
    for (const fit of others) if (hasRoomFor(fit)) group.push(fit);
    const mayGrow = group.length === this.waiting.length && hasRoomFor(oldest);
    // A full group waits too if the host has fallen behind, as finished trees would pile up.
    return this.preparations > (mayGrow ? 0 : group.length) ? [] : group;
  }

  private async runGroups(): Promise<void> {
    if (this.isRunning) return;
    this.isRunning = true;
    for (;;) {
      // Those who have just got their rows, or their trees, first say what they want next.
      await nextTask();
      const group = this.nextGroup();
      if (group.length === 0) break;
      this.waiting = this.waiting.filter((fit) => !group.includes(fit));
      await this.run(group).catch((error: unknown) => group.forEach(({ reject }) => reject(error)));
    }
    this.isRunning = false;
  }

  private async run(group: readonly Waiting[]): Promise<void> {
    const fits: Fit[] = [];
    for (const { prepare, signal } of group) {
      await pause(signal);
      fits.push(prepare());
    }
    await growGroup(this.gpu, fits, group[0].signal, (job, trees) => group[job].resolve(trees));
  }
}
