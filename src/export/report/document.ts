/** A run as one HTML file (docs/reference/exports.md). It holds no clock time, so a run always gives the same bytes. */
import { explanationsSection } from "./explanations.ts";
import { findingsOf, type FileNames, type ReportedRun } from "./findings.ts";
import { leaderboardSection } from "./leaderboard.ts";
import { markup } from "./markup.ts";
import { columnsAppendix, dataSection, stepsSection, validationSection } from "./method.ts";
import { header, summarySection, titleOf, warningsSection } from "./opening.ts";
import { performanceSection } from "./performance.ts";
import { repeatSection } from "./repeat.ts";
import { searchSection } from "./search.ts";
import { STYLES } from "./styles.ts";

export async function reportHtml(run: ReportedRun, files: FileNames): Promise<string> {
  const findings = await findingsOf(run, files);
  const { winner } = findings;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${titleOf(findings)} · Tabfit report</title>
${STYLES}
</head>
<body><main>
${[
  header(findings),
  summarySection(findings),
  warningsSection(findings),
  dataSection(findings),
  stepsSection(findings),
  validationSection(findings),
  leaderboardSection(findings),
  winner && performanceSection(findings, winner),
  searchSection(findings),
  winner && explanationsSection(findings, winner),
  repeatSection(findings),
  columnsAppendix(findings),
]}
</main></body>
</html>
`.source;
}
