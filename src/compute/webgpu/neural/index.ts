import { untilAborted } from "../../../base/concurrency.ts";
import { clamp } from "../../../base/numbers.ts";
import { pause } from "../../../base/pause.ts";
import type { EpochLoss, NetworkUpdate, NeuralCompute, NeuralJob } from "../../neural/jobs.ts";
import { isFinished, stepsPerEpoch } from "../../neural/training.ts";
import { isSoftware, type Gpu } from "../gpu.ts";
import { withTensorFlow } from "../tensorflow.ts";
import { DeviceNetworks } from "./device-networks.ts";
import { partsOf, stepFlops, SUBMISSION_STEPS } from "./layout.ts";

/** Some tens of milliseconds on a laptop, so that the screen gets its turns. */
const SUBMISSION_FLOPS = { hardware: 1e10, software: 1e7 };
/** Of queued work. Firefox takes 100 ms to tell that work is done, so less would leave the device idle. */
const LEAD_MS = 120;
const MOST_LEAD = 128;

/** Await its result after each submission. It lets the host run ahead by two leads, each of about `LEAD_MS`. */
function pacer(gpu: Gpu, signal: AbortSignal) {
  let [lead, submitted] = [1, 0];
  let running: Promise<unknown> = Promise.resolve();
  return async () => {
    if (++submitted >= lead) {
      const [previous, started] = [running, performance.now()];
      // A lost device is reported through `throwIfFailed`.
      running = gpu.device.queue.onSubmittedWorkDone().catch(() => undefined);
      await previous;
      lead = clamp(lead * (performance.now() - started < LEAD_MS ? 1.5 : 0.5), 1, MOST_LEAD);
      submitted = 0;
    }
    await pause(signal);
    gpu.throwIfFailed();
  };
}

/** The device stops each network by itself, so the host never waits to hear of an epoch before it submits the next. */
async function trainAll(
  job: NeuralJob,
  device: DeviceNetworks,
  { gpu, signal }: { gpu: Gpu; signal: AbortSignal },
  onUpdate: (update: NetworkUpdate) => void,
): Promise<void> {
  const histories = job.networks.map((): EpochLoss[] => []);
  const finished = new Set<number>();
  let [submitted, heard] = [0, 0];
  async function report(isLast: boolean): Promise<void> {
    const found = await device.read(heard, (heard = submitted), isLast);
    for (const [network, { losses, parameters }] of found.entries()) {
      const history = histories[network];
      const before = history.length;
      for (const loss of losses) {
        if (finished.has(network)) break;
        history.push(loss);
        if (isFinished(history, job)) finished.add(network);
      }
      if (parameters || history.length > before)
        onUpdate({ network, losses: history.slice(before), parameters });
    }
  }

  const paced = pacer(gpu, signal);
  const affordable = SUBMISSION_FLOPS[isSoftware(gpu) ? "software" : "hardware"] / stepFlops(job);
  // A power of two, so that no submission straddles two runs of rates.
  const stride = clamp(2 ** Math.floor(Math.log2(affordable)), 1, SUBMISSION_STEPS);
  async function inSubmissions(counts: number[], submit: (first: number, end: number) => void) {
    const count = Math.max(...counts.filter((_, network) => !finished.has(network)));
    for (let first = 0; first < count && finished.size < counts.length; first += stride) {
      submit(first, Math.min(first + stride, count));
      await paced();
    }
  }
  const steps = job.networks.map((network) => stepsPerEpoch(network, job));
  const batches = job.networks.map(({ evaluationRows }) => Math.ceil(evaluationRows.length / job.batchSize));

  let reading: Promise<unknown> | undefined;
  while (submitted < job.epochs && finished.size < job.networks.length) {
    if (submitted > 0 && !reading) {
      reading = report(false).then(() => (reading = undefined));
      // A failure stays in `reading`, which the job may not live to wait for.
      reading.catch(() => undefined);
    }
    await inSubmissions(steps, (first, end) => device.train(submitted, first, end));
    await inSubmissions(batches, (first, end) => device.evaluate(first, end));
    device.endEpoch(submitted++);
  }
  await reading;
  await report(true);
}

export function gpuNeural(gpu: Gpu): NeuralCompute {
  return {
    train(job, signal, onUpdate) {
      const training = withTensorFlow(gpu, async (tf) => {
        let before = 0;
        for (const part of partsOf(job, gpu.bindingBytes)) {
          signal.throwIfAborted();
          const device = new DeviceNetworks(tf, gpu, part);
          try {
            await device.prepare(signal);
            await trainAll(part, device, { gpu, signal }, (update) => {
              signal.throwIfAborted();
              onUpdate({ ...update, network: before + update.network });
            });
          } finally {
            device.dispose();
          }
          before += part.networks.length;
        }
      });
      // What is submitted cannot be recalled, and Stop does not wait for it.
      return untilAborted(training, signal);
    },
  };
}
