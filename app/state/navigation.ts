import { create } from "zustand";

export const SCREENS = ["data", "prepare", "explore", "sql", "train", "results", "predict"] as const;
/** The benchmark has no tab. */
const ROUTES = [...SCREENS, "benchmark"] as const;
export type Screen = (typeof ROUTES)[number];

/** The screen is in the URL's fragment, so that Back works and a file host needs no routes. */
export const linkTo = (screen: Screen) => `#${screen}`;

const screenInUrl = () => ROUTES.find((screen) => linkTo(screen) === location.hash) ?? "data";

export const useScreen = create<Screen>(screenInUrl);

addEventListener("hashchange", () => useScreen.setState(screenInUrl()));

export function goTo(screen: Screen): void {
  location.hash = linkTo(screen);
  useScreen.setState(screen);
}
