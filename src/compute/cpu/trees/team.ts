/** Threads that run one fit in step. They swap what they find through a shared buffer. */

/** What the members divide among them. Those that divide the rows also divide the search, by features. */
export type Division = "rows" | "features" | "outputs";

export interface TeamPlan {
  division: Division;
  size: number;
  /** The longest message. */
  messageBytes: number;
  buffer: SharedArrayBuffer;
}

const COUNTER_BYTES = 64;

/** A short wait is spun, because waking a thread takes longer than most waits last. */
const SPINS = 20_000;

export function planTeam(division: Division, size: number, longestMessage: number): TeamPlan {
  const messageBytes = Math.ceil(longestMessage / 64) * 64;
  return {
    division,
    size,
    messageBytes,
    buffer: new SharedArrayBuffer(COUNTER_BYTES + 2 * size * messageBytes),
  };
}

export class Team {
  readonly size: number;
  private readonly arrivals?: Int32Array;
  private swaps = 0;

  /** With no plan, a team of one. */
  constructor(
    private readonly plan?: TeamPlan,
    readonly member = 0,
  ) {
    this.size = plan?.size ?? 1;
    this.arrivals = plan && new Int32Array(plan.buffer, 0, 1);
  }

  /** This team if it divides one of these, and otherwise a team of one. */
  dividing(...divisions: Division[]): Team {
    return this.plan && divisions.includes(this.plan.division) ? this : new Team();
  }

  /** Waits for every member to call it, and gives their messages in order. They last until the next swap. */
  swap(message: Uint8Array): Uint8Array[] {
    if (!this.plan || !this.arrivals) return [message];
    const { size, messageBytes, buffer } = this.plan;
    // Two sets of boxes in turn: a quick member may write its next message while a slow one still reads.
    const first = COUNTER_BYTES + (this.swaps++ % 2) * size * messageBytes;
    const boxes = Array.from(
      { length: size },
      (_, member) => new Uint8Array(buffer, first + member * messageBytes, message.length),
    );
    boxes[this.member].set(message);
    waitForCount(this.arrivals, (this.swaps * size) | 0);
    return boxes;
  }

  /** Every member must bring as many numbers. */
  swapNumbers(numbers: Float64Array): Float64Array[] {
    if (this.size === 1) return [numbers];
    return this.swap(new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength)).map(
      (box) => new Float64Array(box.buffer, box.byteOffset, numbers.length),
    );
  }
}

/** Adds one to the counter and waits for it to reach the target; both may wrap around. */
function waitForCount(counter: Int32Array, target: number): void {
  if (((Atomics.add(counter, 0, 1) + 1) | 0) === target) return void Atomics.notify(counter, 0);
  for (let spins = 0; ; spins++) {
    const count = Atomics.load(counter, 0);
    if (((count - target) | 0) >= 0) return;
    if (spins > SPINS) Atomics.wait(counter, 0, count);
  }
}
