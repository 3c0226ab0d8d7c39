/** What the Explore screen shows. It outlives the screen, and starts afresh with each data file. */
import { create } from "zustand";
import type { Studio } from "../screens/explore/choices.ts";
import { useWorkspace } from "./workspace.ts";

interface Explore {
  tab: string;
  /** Shows the file as it was read, without the experiment's steps. */
  raw: boolean;
  column?: string;
  columnFilter: string;
  studio: Studio;
}

const FRESH: Explore = {
  tab: "columns",
  raw: false,
  columnFilter: "",
  studio: { kind: "histogram", choices: {} },
};

export const useExplore = create<Explore>(() => FRESH);

useWorkspace.subscribe((now, before) => {
  if (now.data?.name !== before.data?.name) useExplore.setState(FRESH, true);
});
