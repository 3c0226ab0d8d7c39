import { fingerprint } from "../base/fingerprint.ts";
import { pause } from "../base/pause.ts";
import type { Dataset, Fold } from "./feature.ts";

async function fingerprintEach(parts: readonly unknown[], signal: AbortSignal): Promise<string> {
  const prints: string[] = [];
  for (const part of parts) {
    prints.push(await fingerprint(part));
    await pause(signal);
  }
  return fingerprint(prints.join());
}

/** Every fold asks, and a wide table has many. */
const ofFeatures = new WeakMap<Dataset["features"], string>();

/** Of the data and folds that a fit sees. Large ones take a while the first time, so it pauses between their parts. */
export async function fingerprintRows(
  { features, ...rest }: Dataset,
  folds: readonly Fold[],
  signal: AbortSignal,
): Promise<string> {
  if (!ofFeatures.has(features)) ofFeatures.set(features, await fingerprintEach(features, signal));
  return fingerprintEach([ofFeatures.get(features), rest, ...folds], signal);
}
