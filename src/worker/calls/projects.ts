import { parseProject, type Parts, type ProjectRecord } from "../../storage/record.ts";

export interface ProjectCalls {
  /** The gate for a record from the browser's storage. `sizes` are those of its parts, by key. */
  checkProject(text: string, sizes: ReadonlyMap<string, number>): Promise<ProjectRecord>;
  exportProject(text: string, parts: Parts): Promise<Blob>;
  importProject(file: Blob): Promise<{ record: ProjectRecord; parts: Parts }>;
}

const archive = () => import("../../storage/archive.ts");

export const projectCalls: ProjectCalls = {
  checkProject: async (text, sizes) => parseProject(text, sizes),
  exportProject: async (text, parts) => (await archive()).writeArchive(text, parts),
  importProject: async (file) => (await archive()).readArchive(file),
};
