// Made-up hotel reviews, put together from stock phrases. No row describes a real stay.
import { dice } from "./dice.js";

/** How much each matters to a guest, and the words for it at its worst, poor, good and best. */
const TOPICS = [
  [1.0, "the room", "filthy|mouldy", "cramped|tired|not very clean", "clean|cosy|tidy", "spotless|gorgeous"],
  [1.1, "the service", "rude|hopeless", "slow|cold|not helpful", "polite|quick|helpful", "wonderful|superb"],
  [0.8, "the bed", "broken|lumpy", "hard|narrow|not comfortable", "comfortable|soft", "heavenly|perfect"],
  [0.5, "breakfast", "stale|inedible", "bland|cold|overpriced", "fresh|tasty|not bad", "delicious|superb"],
  [0.7, "the street", "deafening|unsafe", "noisy|busy", "quiet|safe|not noisy", "peaceful|charming"],
  [0.3, "the wifi", "useless|broken", "slow|patchy", "fast|free|reliable", "excellent|flawless"],
  [0.6, "the bathroom", "filthy|flooded", "tiny|dated|damp", "clean|modern|bright", "spotless|luxurious"],
];
const OPENINGS = [
  "We stayed for a wedding.",
  "I was here for work.",
  "Our second visit.",
  "Booked at the last minute.",
  "A weekend with the children.",
  "",
  "",
  "",
];
const VERBS = ["was", "was", "was really", "seemed", "turned out to be"];

const capitalised = (sentence) => sentence[0].toUpperCase() + sentence.slice(1);

function stay(random) {
  const pick = (items) => items[random.below(items.length)];
  const stars = 2 + random.weighted([2, 4, 3, 1]);
  const price = Math.round(random.logNormal(35 * stars, 0.3));
  const quality = 0.25 * (stars - 3) + Math.log(random.logNormal(1, 0.7));
  let content = 0.2 - 1.5 * Math.log(price / (35 * stars));
  const sentences = [];
  for (const [importance, subject, ...grades] of TOPICS) {
    const grade = Math.max(0, Math.min(3, Math.round(1.6 + quality + Math.log(random.logNormal(1, 0.8)))));
    content += importance * (grade - 1.5);
    if (!random.chance(0.55)) continue;
    const sentence = capitalised(`${subject} ${pick(VERBS)} ${pick(grades[grade].split("|"))}.`);
    sentences.splice(random.below(sentences.length + 1), 0, sentence);
  }
  return {
    review: [pick(OPENINGS), ...sentences].join(" ").trim(),
    stars,
    price,
    nights: 1 + random.weighted([5, 6, 3, 2, 1]),
    would_return: random.chance(1 / (1 + Math.exp(-content))) ? "yes" : "no",
  };
}

export function hotelReviews(count, seed) {
  const random = dice(seed);
  return Array.from({ length: count }, () => stay(random));
}
