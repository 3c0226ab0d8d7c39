/** Made-up reviews, and texts whose words saved models depend on. */
import { folded, forEachWord, normalised } from "../../src/features/text/words.ts";
import { csvOf } from "./csv.ts";
import { seeded } from "./random.ts";

const FILLERS = "the a it was box with and very we ordered this for my kitchen again later".split(" ");
export const GOOD = ["wonderful", "tasty", "fresh"];
export const BAD = ["terrible", "stale", "broken"];

/** Each has a few telling words among others. `y` also rises with `x`. */
export function reviewRows(count, seed = 1) {
  const random = seeded(seed);
  return Array.from({ length: count }, () => {
    const signs = Array.from({ length: 3 }, () => random.pick([1, -1]));
    const words = Array.from({ length: 6 }, () => random.pick(FILLERS));
    for (const sign of signs)
      words.splice(random.integer(words.length), 0, random.pick(sign > 0 ? GOOD : BAD));
    const x = random.normal();
    const y = signs[0] + signs[1] + signs[2] + x + 0.3 * random.normal();
    return {
      review: words.join(" "),
      x,
      y,
      liked: y > 0 ? "yes" : "no",
      grade: "CBA"[Number(y > -1) + Number(y > 1)],
    };
  });
}

export const tableCsv = (rows) => csvOf(Object.keys(rows[0]), rows.map(Object.values));

/** Each text's words. Never change these: a saved model would stop knowing its own words. */
export const SPLITS = [
  ["Don’t BUY<br />this, it's 2-for-$5!", "don't|buy|this|it's|2|for|$|5|!"],
  ["Cafe\u0301 ＡＢＣ Straße ΟΔΟΣ İz", "café|abc|straße|οδος|i\u0307z"],
  ["Очень хорошо 👍🏽 ❤️", "очень|хорошо|👍|🏽|❤"],
  ["很好吃，iPhone棒", "很好|好吃|iphone|棒"],
  ["ﾊﾟﾝが美味しい。", "パン|ンが|が美|美味|味し|しい"],
  ["อร่อยดี", "อร่|ร่อ|อย|ยดี"],
  ["맛있어요 बहुत अच्छा। جيد، جدا", "맛있어요|बहुत|अच्छा|جيد|جدا"],
];

export function wordsIn(text) {
  const words = [];
  forEachWord(normalised(text), (word) => words.push(folded(word)));
  return words.join("|");
}
