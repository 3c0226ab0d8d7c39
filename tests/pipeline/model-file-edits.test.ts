import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { modelFromText } from "../../src/pipeline/model-file.ts";
import { detailsOf } from "../../src/pipeline/pipeline.ts";
import { seeded } from "../support/random.ts";
import { scoreFile } from "../support/score-file.ts";

const folder = new URL("fixtures/", import.meta.url);
const fixture = (name) => readFileSync(new URL(name, folder), "utf8");
const rows = new Blob([fixture("rows.csv")]);
/** Set MODEL_EDITS for a longer search. */
const EDITS = Number(process.env.MODEL_EDITS ?? 40);
const VALUES = [-2, -1, 0, 1, 2, 0.5, 255, 256, 2 ** 31 - 1, 2 ** 53, 1e308, -1e308, null, true, [], {}];
const WORDS = ["", "__proto__", "(", "\n", "text", "datetime", "number", "category", "mean", "linear"];

/** Changes one place. It goes down a level at a time, so that the long lists do not get all the edits. */
function edit(holder, random, path = []) {
  const key = random.pick(Object.keys(holder));
  const value = holder[key];
  if (value && typeof value === "object" && Object.keys(value).length > 0 && random.uniform() < 0.9)
    return edit(value, random, [...path, key]);
  const how = random.uniform();
  if (how < 0.1) {
    if (Array.isArray(holder)) holder.splice(key, 1);
    else delete holder[key];
  } else if (how < 0.3)
    holder[Array.isArray(holder) ? holder.length : key] = random.pick(Object.values(holder));
  else holder[key] = random.pick(typeof value === "string" ? WORDS : VALUES);
  return `${[...path, key].join(".")} = ${JSON.stringify(holder[key])?.slice(0, 40)}`;
}

test.each(readdirSync(folder).filter((name) => name.endsWith(".tabfit-model.json")))(
  "%s, edited or cut at random, is refused clearly or scores safely",
  async (name) => {
    const random = seeded(7);
    const text = fixture(name).trim();
    const faults = [];
    let scored = 0;
    for (let round = 0; round < EDITS; round++) {
      const cut = text.slice(0, Math.floor(random.uniform() * text.length));
      expect(() => modelFromText(cut)).toThrow(/cut short/);
      const file = JSON.parse(text);
      const edits = [edit(round % 2 ? file : (file.model ?? random.pick(file.members).model), random)];
      try {
        const pipeline = modelFromText(JSON.stringify(file));
        detailsOf(pipeline);
        await scoreFile(pipeline, rows);
        scored++;
      } catch (error) {
        if (error.name !== "InputError") faults.push(`${edits}: ${error}`);
      }
    }
    expect(faults).toEqual([]);
    expect(scored).toBeGreaterThan(0);
    expect(scored).toBeLessThan(EDITS);
  },
);
