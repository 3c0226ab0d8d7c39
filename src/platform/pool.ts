/** Work for another thread. Input, progress and output are structured-cloned. */
export interface PoolTask<Input, Output, Progress = never> {
  /** Unique among the tasks in `worker/pool-tasks.ts`. */
  name: string;
  run(input: Input, report: (progress: Progress) => void): Output;
  /** Buffers of the output that are moved to the caller instead of copied. */
  handsOver?(output: Output): ArrayBuffer[];
}

/** All that a caller needs of a task, which spares it the task's code. */
export type NamedTask<Input, Output, Progress> = { name: string } & Partial<
  PoolTask<Input, Output, Progress>
>;

export type AnyPoolTask = PoolTask<never, unknown, unknown>;

export interface RunOptions<Progress> {
  /** Aborting ends the task's thread at once, so a task never has to look for it. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Buffers of the input that are moved to the thread, and lost here. */
  transfer?: ArrayBuffer[];
}

export interface TaskRequest {
  name: string;
  input: unknown;
}

export type TaskReply =
  | { type: "progress"; value: unknown }
  | { type: "done"; value: unknown }
  | { type: "failed"; name: string; message: string };

export interface Thread {
  send(request: TaskRequest, transfer?: ArrayBuffer[]): void;
  end(): void;
}

export type SpawnThread = (onReply: (reply: TaskReply) => void, onDeath: (error: Error) => void) => Thread;

/** What a task rejects with when its thread dies under it. */
class ThreadDied extends Error {
  override name = "ThreadDied";
}

const MOST_TRIES = 3;

/** Runs work on the pool again if a thread dies under it. Only the caller knows what progress it has already had. */
export async function outliveThreads<Output>(work: () => Promise<Output>): Promise<Output> {
  for (let tries = 1; ; tries++) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof ThreadDied)) throw error;
      if (tries === MOST_TRIES)
        throw new Error(`${error.message} It was tried ${MOST_TRIES} times.`, { cause: error });
    }
  }
}

interface Job extends TaskRequest {
  transfer?: ArrayBuffer[];
  onProgress?: (progress: never) => void;
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

interface Seat {
  thread: Thread;
  job?: Job;
}

/**
 * Starts tasks strictly in the order given, so up to `size` tasks submitted together may wait for each other.
 * Threads are spawned on demand.
 */
export class Pool {
  private readonly waiting: Job[] = [];
  private readonly seats = new Set<Seat>();

  constructor(
    readonly size: number,
    private readonly spawn: SpawnThread,
  ) {}

  async run<Input, Output, Progress>(
    task: NamedTask<Input, Output, Progress>,
    input: Input,
    { signal, onProgress, transfer }: RunOptions<Progress> = {},
  ): Promise<Output> {
    signal?.throwIfAborted();
    let job: Job;
    const result = new Promise((resolve, reject) => {
      job = { name: task.name, input, transfer, onProgress, resolve, reject };
      this.waiting.push(job);
    });
    const cancel = () => this.cancel(job, signal?.reason);
    // Node takes more than ten listeners on one signal for a leak, so each job has a signal of its own.
    const own = signal && AbortSignal.any([signal]);
    own?.addEventListener("abort", cancel);
    this.startWaiting();
    try {
      return (await result) as Output;
    } finally {
      own?.removeEventListener("abort", cancel);
    }
  }

  /** Starts up to `count` threads ahead of their tasks, so that they load while the caller makes those ready. */
  warm(count: number): void {
    while (this.seats.size < Math.min(count, this.size)) this.addSeat();
  }

  /** A pool of the same kind of threads, which is closed separately. */
  another(size: number): Pool {
    return new Pool(size, this.spawn);
  }

  /** Ends every thread, which also frees their memory. The pool can be used again. */
  close(): void {
    const reason = new Error("The worker pool was closed.");
    for (const job of this.waiting.splice(0)) job.reject(reason);
    for (const seat of this.seats) this.vacate(seat, reason);
  }

  private cancel(job: Job, reason: unknown): void {
    const place = this.waiting.indexOf(job);
    if (place >= 0) this.waiting.splice(place, 1);
    for (const seat of this.seats) if (seat.job === job) this.vacate(seat, reason);
    job.reject(reason);
  }

  private vacate(seat: Seat, reason: unknown): void {
    if (!this.seats.delete(seat)) return;
    seat.thread.end();
    seat.job?.reject(reason);
    seat.job = undefined;
    // Later, so that the other jobs of an aborted signal have left the queue first.
    queueMicrotask(() => this.startWaiting());
  }

  private startWaiting(): void {
    while (this.waiting.length > 0) {
      const seat = [...this.seats].find(({ job }) => !job) ?? this.addSeat();
      if (!seat) return;
      const job = (seat.job = this.waiting.shift()!);
      try {
        seat.thread.send({ name: job.name, input: job.input }, job.transfer);
      } catch (error) {
        this.vacate(seat, error);
      }
    }
  }

  private addSeat(): Seat | undefined {
    if (this.seats.size >= this.size) return undefined;
    const seat: Seat = {
      thread: this.spawn(
        (reply) => this.receive(seat, reply),
        (error) => this.vacate(seat, new ThreadDied(error.message, { cause: error })),
      ),
    };
    this.seats.add(seat);
    return seat;
  }

  private receive(seat: Seat, reply: TaskReply): void {
    const { job } = seat;
    if (!job) return;
    if (reply.type === "progress") return job.onProgress?.(reply.value as never);
    seat.job = undefined;
    if (reply.type === "done") job.resolve(reply.value);
    else job.reject(Object.assign(new Error(reply.message), { name: reply.name }));
    this.startWaiting();
  }
}

/** The threads' side of the pool: answers one request. */
export function answer(
  tasks: readonly AnyPoolTask[],
  { name, input }: TaskRequest,
  reply: (reply: TaskReply, transfer?: ArrayBuffer[]) => void,
): void {
  try {
    const task = tasks.find((candidate) => candidate.name === name);
    if (!task) throw new Error(`No pool task is named ${name}.`);
    const output = task.run(input as never, (value) => reply({ type: "progress", value }));
    reply({ type: "done", value: output }, task.handsOver?.(output));
  } catch (error) {
    const { name: errorName, message } = error instanceof Error ? error : new Error(String(error));
    reply({ type: "failed", name: errorName, message });
  }
}

/** For work so small that starting a thread would take longer. It cannot be stopped in mid-task. */
export function poolOnThisThread(tasks: readonly AnyPoolTask[]): Pool {
  return new Pool(1, (onReply) => ({
    send: (request) => queueMicrotask(() => answer(tasks, request, onReply)),
    end() {},
  }));
}
