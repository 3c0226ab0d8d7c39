/** The tables that a file's steps join. Each is a file that the project has, or had. */
import type { Experiment } from "../../../src/experiment/spec/schema.ts";
import type { StepOf } from "../../../src/prepare/step.ts";
import type { Project, ProjectFile, Related } from "../../../src/storage/project.ts";
import { isSame } from "../../../src/worker/declarations.ts";
import { fileStem, tableName } from "./names.ts";

export const nameOf = ({ file, sheet }: Pick<ProjectFile, "file" | "sheet">) =>
  tableName(sheet ?? fileStem(file.name));

/** Also those that are switched off, so that switching reads no file. */
export const joinsOf = ({ prepare = [] }: Experiment) =>
  prepare.filter((step): step is StepOf<"join"> => step.step === "join");

export const readingOf = (experiment: Experiment, name: string) =>
  joinsOf(experiment).find(({ table, read }) => table === name && read)?.read;

/** Undefined for none. */
export function relatedOf({ related = [], experiment }: ProjectFile): Related[] | undefined {
  const used = related.filter(({ name }) => joinsOf(experiment).some(({ table }) => table === name));
  return used.length > 0 ? used : undefined;
}

/** The name under which `main` joins the other file, or could. */
export function nameIn(main: ProjectFile, other: Pick<ProjectFile, "file" | "sheet">): string {
  const taken = (relatedOf(main) ?? []).filter(({ file }) => file !== other.file).map(({ name }) => name);
  let name = nameOf(other);
  for (let copy = 2; taken.includes(name); copy++) name = `${nameOf(other)}_${copy}`;
  return name;
}

export const fileFor = (name: string, tables?: readonly Related[]) =>
  tables?.find((table) => table.name === name)?.file;

export const withTable = (related: readonly Related[] = [], table: Related) => [
  ...related.filter(({ name }) => name !== table.name),
  table,
];

/** A table that has no file takes the one of its name, as does one whose file was removed and comes again. */
export function linked(entry: ProjectFile, files: readonly ProjectFile[], arrived?: File): ProjectFile {
  let { related } = entry;
  for (const { table: name } of joinsOf(entry.experiment)) {
    const own = fileFor(name, related);
    const isRenewed = own?.name === arrived?.name && !files.some(({ file }) => file === own);
    const file = own ? isRenewed && arrived : files.find((other) => nameOf(other) === tableName(name))?.file;
    if (file) related = withTable(related, { name, file });
  }
  return related === entry.related ? entry : { ...entry, related };
}

/** The steps that join a file go on reading it as it is read by itself. */
export function followingReading(before: Project, after: Project, id: number): Project {
  const [was, is] = [before, after].map(({ files }) => files.find((entry) => entry.id === id));
  if (!was || !is || isSame(was.experiment.read, is.experiment.read)) return after;
  const files = after.files.map((entry) => {
    const names = (entry.related ?? []).filter(({ file }) => file === is.file).map(({ name }) => name);
    if (names.length === 0) return entry;
    const prepare = entry.experiment.prepare?.map((step) =>
      step.step === "join" && names.includes(step.table) && isSame(step.read, was.experiment.read)
        ? { ...step, read: is.experiment.read }
        : step,
    );
    return { ...entry, experiment: { ...entry.experiment, prepare } };
  });
  return { ...after, files };
}
