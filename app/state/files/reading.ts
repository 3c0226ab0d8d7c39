/** Reading the open file another way. If that fails, nothing changes. */
import type { Remedy } from "../../../src/base/notice.ts";
import type { ReadOptions } from "../../../src/io/read-options.ts";
import type { ChosenContents } from "../../../src/io/source.ts";
import type { ProjectFile } from "../../../src/storage/project.ts";
import type { TableSummary } from "../../../src/worker/api.ts";
import { hold, reading, tableOf } from "../engine/cache.ts";
import { perform, performOnFile } from "../engine/jobs.ts";
import { edited } from "../experiment/edits.ts";
import { remedied } from "../experiment/remedy.ts";
import { withoutUnset } from "../experiment/without-unset.ts";
import { BLANK } from "../project/document.ts";
import { act, currentProject } from "../project/store.ts";
import { hasMostColumnsOf, sheetOf } from "./versions.ts";

const AGAIN = { busy: "Reading the file again", failed: "Could not read the file that way" };

/** Says whether it could. */
export const readAgain = (read: ReadOptions | undefined) =>
  performOnFile(AGAIN, async ({ id, file }, onProgress) =>
    act.setReading(id, read, sheetOf(await hold(tableOf(file, read), onProgress))),
  );

export function takeRemedy(remedy: Remedy): void {
  if (!remedy.read) return act.applyRemedy(currentProject().open, remedy);
  void performOnFile(AGAIN, async ({ id, file, experiment }, onProgress) => {
    await hold(tableOf(file, remedied(experiment, remedy).read), onProgress);
    act.applyRemedy(id, remedy);
  });
}

/** A sheet that is new to the project takes the set-up of the one that is `left`, if it has most of its columns. */
export const chooseSheet = (left: TableSummary, chosen: ChosenContents) =>
  performOnFile(AGAIN, async ({ id, file, experiment }, onProgress) => {
    // The other options speak of the table that is being left.
    const read = withoutUnset({ ...chosen, sample: experiment.read?.sample });
    const table = await hold(tableOf(file, read), onProgress);
    const setUp = hasMostColumnsOf(table, left) ? experiment : BLANK;
    act.openSheet(id, sheetOf(left), sheetOf(table), edited(setUp, { data: file.name, read }));
  });

/** Beside the sheets that the project has, and without turning to it. */
export const addSheet = ({ file, experiment }: ProjectFile, sheet: string) =>
  perform(reading(file), async (onProgress) => {
    const read = withoutUnset({ file: experiment.read?.file, sheet });
    await hold(tableOf(file, read), onProgress);
    act.putFile({ file, sheet, experiment: edited(BLANK, { read }) }, { opens: false });
  });
