/** A model without the features that it makes no use of. Its predictions are the same to the last bit. */
import { memoised } from "../base/memoise.ts";
import { factorsOf, type Encoder } from "../features/encoder.ts";
import { isBlend } from "../models/catalogue.ts";
import type { ModelKind } from "../models/parameters.ts";
import { predictorOf } from "../models/predictors.ts";
import { stepsFor } from "../prepare/lineage.ts";
import type { Fitted, Pipeline } from "./pipeline.ts";

function withUsedEncoders<Kind extends ModelKind, Part extends Fitted<Kind>>(
  part: Part & Fitted<Kind>,
): Part {
  const { sparse } = predictorOf<Kind>(part);
  const used = sparse?.usedFeatures(part.model);
  if (!sparse || !used) return part;
  // A model of no features would be a special case everywhere.
  const kept = used.length > 0 ? used : [0];
  return { ...part, model: sparse.keep(part.model, kept), encoders: kept.map((at) => part.encoders[at]) };
}

const inputsOf = ({ encoders, trend, offsets, response }: Fitted) =>
  [
    ...[...encoders, ...(trend?.series ? [trend.series] : [])].flatMap(factorsOf),
    trend,
    offsets,
    response?.exposure,
  ].flatMap((reader) => reader?.input ?? []);

function renumbered<Part extends Fitted>(part: Part, places: Map<number, number>): Part {
  const moved = <Reader extends { input: number }>(reader: Reader) => ({
    ...reader,
    input: places.get(reader.input)!,
  });
  const movedEncoder = (encoder: Encoder): Encoder =>
    "factors" in encoder ? { ...encoder, factors: encoder.factors.map(moved) } : moved(encoder);
  const { encoders, trend, offsets, response } = part;
  return {
    ...part,
    encoders: encoders.map(movedEncoder),
    trend: trend && { ...moved(trend), series: trend.series && movedEncoder(trend.series) },
    offsets: offsets && moved(offsets),
    response: response && { ...response, exposure: response.exposure && moved(response.exposure) },
  };
}

function trim(pipeline: Pipeline): Pipeline {
  const { provenance } = pipeline;
  const slim = isBlend(pipeline)
    ? { ...pipeline, members: pipeline.members.map((member) => withUsedEncoders(member)) }
    : withUsedEncoders(pipeline);
  const used = new Set((isBlend(slim) ? slim.members : [slim]).flatMap(inputsOf));
  // New entities are worth a warning even where the model knows them only by other features.
  const isKept = (at: number) => used.has(at) || slim.features[at].name === provenance?.entities?.column;
  const kept = [...slim.features.keys()].filter(isKept);
  const places = new Map(kept.map((input, place) => [input, place]));
  const features = kept.map((input) => slim.features[input]);

  const namesOf = (items: readonly { name: string }[]) => items.map(({ name }) => name);
  const needs = stepsFor(namesOf(features), slim.steps, namesOf(slim.inputs));
  const [featureNames, inputNames] = [new Set(namesOf(features)), new Set(needs.inputs)];
  const among = <Item extends { name: string }>(names: Set<string>, items?: Item[]) =>
    items?.filter(({ name }) => names.has(name));
  return {
    ...(isBlend(slim)
      ? { ...slim, members: slim.members.map((member) => renumbered(member, places)) }
      : renumbered(slim, places)),
    features,
    inputs: among(inputNames, slim.inputs)!,
    steps: needs.steps,
    ranges: among(featureNames, slim.ranges),
    provenance: provenance && {
      ...provenance,
      blanks: among(inputNames, provenance.blanks),
      usual: among(featureNames, provenance.usual),
      novelty: among(featureNames, provenance.novelty),
    },
  };
}

/** Explanations ask for it again and again. */
export const trimmed = memoised(trim);

/** With no more features, a model asks for them all, so that training it again does not change what its callers must give. */
const MOST_KEPT_FEATURES = 100;

export const forDelivery = (pipeline: Pipeline) =>
  pipeline.features.length > MOST_KEPT_FEATURES ? trimmed(pipeline) : pipeline;
