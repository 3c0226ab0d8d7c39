/** The offer to join a new file with one that the project has, and its acceptance. */
import type { StepOf } from "../../../src/prepare/step.ts";
import type { JoinOffer, Project, ProjectFile } from "../../../src/storage/project.ts";
import type { TableSummary } from "../../../src/worker/api.ts";
import { engine } from "../../../src/worker/client.ts";
import { isSame, orNothing } from "../../../src/worker/declarations.ts";
import { dataOf, hold } from "../engine/cache.ts";
import { perform } from "../engine/jobs.ts";
import { hasGoal } from "../experiment/formula.ts";
import { setUpOf } from "../project/document.ts";
import { joinsOf, nameIn, nameOf, relatedOf, withTable } from "../project/related.ts";
import { act, currentEntry, currentProject } from "../project/store.ts";
import { stoppable, Stopped } from "../view/activity.ts";

export interface Offered {
  /** The file that holds the offer. */
  id: number;
  main: ProjectFile;
  other: ProjectFile;
  key: JoinOffer["own"];
}

/** Those that still stand, between files that are both there. */
export function offersIn({ files }: Project): Offered[] {
  return files.flatMap((entry) => {
    const { id, offer } = entry;
    const partner = files.find((other) => other.id === offer?.partner);
    if (!offer || !partner) return [];
    const [main, other] = offer.isMain ? [entry, partner] : [partner, entry];
    const isJoined = relatedOf(main)?.some(({ file }) => file === other.file && file !== main.file);
    return isJoined ? [] : { id, main, other, key: offer.isMain ? offer.own : offer.partners };
  });
}

/** The open file, or the one that it is joined to or on offer for. */
export function mainEntry(): ProjectFile | undefined {
  const [project, open] = [currentProject(), currentEntry()];
  return (
    offersIn(project).find(({ other }) => other === open)?.main ??
    project.files.find((entry) => relatedOf(entry)?.some(({ file }) => file === open?.file)) ??
    open
  );
}

/** For a file that is new to the project. A table that has a target stays the main one. */
export async function offerFor(file: File, table: TableSummary): Promise<JoinOffer | undefined> {
  const partner = mainEntry();
  // One that cannot be read any more says so itself.
  const theirs = partner && (await hold(dataOf(setUpOf(partner))).catch(() => undefined));
  if (!theirs) return undefined;
  const found = await stoppable(
    engine.proposeJoin({ name: nameOf(partner), id: theirs.id }, { name: nameOf({ file }), id: table.id }),
    // The file has been read, and opens without an offer.
  ).catch((error: unknown) => (error instanceof Stopped ? undefined : orNothing(error)));
  if (!found) return undefined;
  const isMain = !found.isFirstMain && !hasGoal(partner.experiment);
  return { partner: partner.id, isMain, own: found.second, partners: found.first };
}

/** The step goes above all but other joins, where the key still has the file's name. */
export const acceptOffer = ({ id, main, other, key: { on, otherOn } }: Offered) =>
  perform(
    { busy: `Joining ${other.file.name}`, failed: `Could not join ${other.file.name}` },
    async (onProgress) => {
      const [table, { read }] = [nameIn(main, other), other.experiment];
      const step: StepOf<"join"> = {
        step: "join",
        table,
        on,
        ...(!isSame(on, otherOn) && { otherOn }),
        ...(read && { read }),
      };
      const { prepare: steps = [], seed } = main.experiment;
      const place = [...steps, undefined].findIndex(
        (one) => !joinsOf(main.experiment).some((join) => join === one),
      );
      const prepare = [...steps.slice(0, place), step];
      const related = withTable(relatedOf(main), { name: table, file: other.file });
      const data = await hold(
        dataOf({ dataFile: main.file, related, experiment: { ...main.experiment, prepare } }),
        onProgress,
      );
      const settled = await stoppable(engine.settleSteps(data.id, { prepare, seed }));
      act.join(main.id, place, settled[place] as StepOf<"join">, other.file, id);
    },
  );
