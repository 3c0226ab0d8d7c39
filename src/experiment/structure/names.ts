/** What a heading hints at. A hint makes a column worth testing, or says how much evidence its values must give. */
import { hasWord, wordsOf } from "../../base/words.ts";

/** The name is one of the words, perhaps with a word such as "no" or "index" after it. */
const isWord = (words: string) => {
  const pattern = new RegExp(`^(${words})( ?(id|no|nr|num|number|index|idx|step|key|name))?$`);
  return (name: string) => pattern.test(wordsOf(name));
};

const hasIdWord = hasWord("[a-z]*[a-z]{3}(?<!va|pa|so|ra|ac|flu|liqu|hum|hybr|gr)id|id|pid|uid|uuid");
const PEOPLE =
  "patient|subject|participant|person|customer|client|user|member|student|employee|player|speaker";
const isEntityWord = isWord(
  `${PEOPLE}|account|household|device|machine|sensor|unit|shop|store|site|company|firm|entity`,
);

const hasGradeWord = hasWord(
  "rating|stars|grade|stage|level|severity|status|state|priority|quality|tier|group",
);
const hasCountWord = hasWord(
  "count|counts|cnt|qty|quantity|claims|visits|accidents|crashes|incidents|events|defects|failures|deaths|cases|calls|orders|purchases|goals|children|awards",
);

export const namesEntity = (name: string) => hasIdWord(name) || isEntityWord(name);
export const namesPeople = isWord(PEOPLE);
export const namesPostcode = hasWord("zip|zipcode|postcode|postal|post code|plz");
export const namesClasses = (name: string) =>
  /(?<!of)(^| )(code|class|label|type|category|species|id)$/.test(wordsOf(name));
/** Whole numbers under such a heading are steps of a scale, or kinds, however they are spread. */
export const namesGrades = (name: string) => namesClasses(name) || hasGradeWord(name);
export const namesCount = (name: string) =>
  hasCountWord(name) || /^(n|no|nr|nb|num|number) ./.test(wordsOf(name)) || /. nb$/.test(wordsOf(name));
export const namesExposure = hasWord(
  "exposure|exposures|expo|offset|population|pop|holders|policies|duration|at risk|follow ?up|(person|policy|vehicle|car) (years|months|days|time)",
);
export const namesRank = hasWord("rank|ranking|position|place");
export const namesMoment = hasWord("at|time|timestamp|ts|date|epoch|created|updated");
export const namesYear = hasWord("year|yr|fy|season|jahr|année|año|ano");
export const namesMonth = hasWord("month|mo|mon|mnth|monat|mois|mes");
export const namesQuarter = isWord("(fiscal )?(quarter|qtr|q|quartal|trimestre)");
export const namesWeek = isWord("(iso|fiscal|year)? ?(week|wk|kw|woche|semaine|semana)( of year)?");
export const namesDay = isWord("day|day of month|dayofmonth|dom|tag|jour|día|dia");
export const namesPeriod = isWord("t|time|timestamp|ts|period|step|tick|instant|day|week|month|quarter");

/** A state of things, whose readings are averaged where sales would be added up. */
export const namesLevel = hasWord(
  "price|temp|temperature|rate|ratio|percent|percentage|pct|avg|average|mean|median|index|level|score|rating|speed|humidity|pressure|balance|stock|inventory|close|cpi",
);

/** As often a duration as a moment. */
export const mayNameDuration = isWord("time");

/** A time that belongs to the thing in the row, and does not say when the row was recorded. */
export const namesOwnTime = hasWord(
  "birth|birthdate|birthday|born|dob|built|blt|remod|renovated|founded|manufacture|manufactured",
);

/** Numbers that count within a row's own life, or come round again. */
export const namesOwnCount = hasWord("model|age|tenure|visit|trial|session|cycle|rep|replicate|hour|minute");
