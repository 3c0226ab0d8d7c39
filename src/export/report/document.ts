/** A run as one HTML file (docs/reference/exports.md). It holds no clock time, so a run always gives the same bytes. */
import { explanationsSection } from "./explanations.ts";
import { findingsOf, type FileNames, type ReportedRun } from "./findings.ts";
import { leaderboardSection } from "./leaderboard.ts";
import { columnsAppendix, dataSection, stepsSection, validationSection } from "./method.ts";
import { header, summarySection, titleOf, warningsSection } from "./opening.ts";
import { page } from "./parts.ts";
import { performanceSection } from "./performance.ts";
import { repeatSection } from "./repeat.ts";
import { searchSection } from "./search.ts";

export async function reportHtml(run: ReportedRun, files: FileNames): Promise<string> {
  const findings = await findingsOf(run, files);
  const { winner } = findings;
  return page(titleOf(findings), [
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
  ]);
}
