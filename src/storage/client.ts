/** What the page runs of the storage. The gate and the zip code stay in the engine. */
export * from "./lock.ts";
export * from "./notes.ts";
export * from "./recognise.ts";
export * from "./store.ts";
