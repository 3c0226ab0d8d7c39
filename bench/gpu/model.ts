/** A model of the time that counted work would take on a graphics card. Nothing here was measured on one. */
import { total } from "../../src/base/arrays.ts";
import { threeDigits } from "../../src/benchmark/table.ts";
import type { DeviceCall } from "./meter.ts";

/** What a piece of work asks of a device. A meter sees the first six; the kernels' own work has to be worked out. */
export interface Tally {
  dispatches: number;
  indirectDispatches: number;
  submissions: number;
  idleWaits: number;
  bytesUploaded: number;
  bytesRead: number;
  /** Loaded and stored in device memory. */
  bytesMoved: number;
  /** In workgroup memory. */
  atomicAdds: number;
  flops: number;
}

/** The seconds that one of each takes, and where that figure comes from. */
export interface Card {
  name: string;
  costs: Record<keyof Tally, [seconds: number, assumption: string]>;
}

const NAMES: Record<keyof Tally, string> = {
  dispatches: "Direct dispatches",
  indirectDispatches: "Indirect dispatches",
  submissions: "Submissions",
  idleWaits: "Idle waits",
  bytesUploaded: "Bytes uploaded",
  bytesRead: "Bytes read back",
  bytesMoved: "Bytes moved",
  atomicAdds: "Atomic adds",
  flops: "Floating-point operations",
};

/** Of the size of an A100: 1.6 TB/s, 19 TFLOP/s, and 108 processors at 1.4 GHz. */
const DATA_CENTRE_CARD: Card = {
  name: "a data-centre card",
  costs: {
    dispatches: [10e-6, "10 µs, as published for Dawn on an RTX 4070"],
    indirectDispatches: [390e-6, "0.39 ms, likewise"],
    submissions: [100e-6, "0.1 ms, assumed"],
    idleWaits: [15e-3, "15 ms, the top of Chrome's published range; Firefox takes 100"],
    bytesUploaded: [1 / 2e9, "2 GB/s, assumed"],
    bytesRead: [1 / 2e9, "2 GB/s, assumed"],
    bytesMoved: [1 / 400e9, "400 GB/s, assumed: a quarter of the peak"],
    atomicAdds: [1 / 600e9, "600 billion a second, assumed: an eighth of the peak"],
    flops: [1 / 5e12, "5 TFLOP/s, assumed: a quarter of the peak"],
  },
};

export const LEFT_OUT =
  "The terms are added, as if none overlapped. A readback with work queued behind it is taken to cost nothing. " +
  "Left out: compiling shaders, and all that the host computes (binning or packing the rows, decoding trees, " +
  "the optimiser's steps, scoring the held-out rows).";

/** `kernels` is the work inside the dispatches, which no meter sees. */
export function tallyOf(calls: readonly DeviceCall[], kernels: Partial<Tally> = {}): Tally {
  const only = (kind: DeviceCall["kind"]) => calls.filter((call) => call.kind === kind);
  const bytesOf = (kind: DeviceCall["kind"]) => total(only(kind).map(({ bytes }) => bytes));
  const indirectDispatches = only("dispatch").filter(({ isIndirect }) => isIndirect).length;
  return {
    dispatches: only("dispatch").length - indirectDispatches,
    indirectDispatches,
    submissions: only("submit").length,
    idleWaits: only("readback").filter(({ isIdle }) => isIdle).length,
    bytesUploaded: bytesOf("upload"),
    bytesRead: bytesOf("readback"),
    bytesMoved: 0,
    atomicAdds: 0,
    flops: 0,
    ...kernels,
  };
}

function termsOf(tally: Tally, { costs }: Card) {
  return (Object.keys(NAMES) as (keyof Tally)[]).map((term) => {
    const [each, assumption] = costs[term];
    return { name: NAMES[term], count: tally[term], assumption, seconds: tally[term] * each };
  });
}

export const modelledSeconds = (tally: Tally, card = DATA_CENTRE_CARD) =>
  total(termsOf(tally, card).map(({ seconds }) => seconds));

/** The rows of a table: each term that counts, with its assumption, and their sum. */
export function modelTable(tally: Tally, card = DATA_CENTRE_CARD): string[][] {
  const rows = termsOf(tally, card)
    .filter(({ count }) => count > 0)
    .map(({ name, count, assumption, seconds }) => [
      name,
      Math.round(count).toLocaleString("en-US"),
      assumption,
      threeDigits(seconds),
    ]);
  return [
    [`A model, not a measurement, for ${card.name}`, "Count", "Cost", "Seconds"],
    ...rows,
    ["Modelled time", "", "", threeDigits(modelledSeconds(tally, card))],
  ];
}
