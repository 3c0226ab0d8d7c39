/** The engine's messages name the keys of an experiment file. On the page, they name its controls instead. */

const CONTROLS: Record<string, string> = {
  "split.testWhere": "The condition for the test rows",
  "validation.foldColumn": "The fold column",
  "validation.trainRatio": "The share to fit on",
  "validation.repeats": "Repeats",
  "forecast.series": "The series",
  "forecast.time": "The time column",
  "encoding.buckets": "The setting for buckets",
  weightColumn: "The weight column",
  exposureColumn: "The exposure",
  monotone: "A fixed direction",
  exclude: "The columns left out",
};

const LEADING_KEY = /^[a-z][\w.]*(?=: | names | is (true|for) )/;
const KEY_IN_BRACKETS = / \(read\.\w+( in [\w' ]+)?\)/g;

function controlOf(key: string): string {
  if (key.startsWith("read.")) return "A reading option";
  if (Object.hasOwn(CONTROLS, key)) return CONTROLS[key];
  return /^(target|features|formula|metric|validation|text)$/.test(key) ? `The ${key}` : key;
}

export const inPageWords = (message: string) =>
  message
    .replace(LEADING_KEY, controlOf)
    .replace(KEY_IN_BRACKETS, "")
    .replace('set validation to "none"', "choose no validation");
