import type { BackendName } from "./backend.ts";

export type BackendChoice = BackendName | "auto";
