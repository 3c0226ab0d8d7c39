import { create } from "zustand";

export const SCREENS = ["data", "prepare", "explore", "sql", "train", "results", "predict"] as const;
/** The benchmark has no tab. */
const ROUTES = [...SCREENS, "benchmark"] as const;
export type Screen = (typeof ROUTES)[number];

/** The screen is in the URL's fragment, so that Back works and a file host needs no routes. */
export const linkTo = (screen: Screen) => `#${screen}`;

const screenInUrl = () => ROUTES.find((screen) => linkTo(screen) === location.hash) ?? "data";

export const useScreen = create<Screen>(screenInUrl);

/** How often the user has chosen a screen. */
let choices = 0;

function followUrl(): void {
  if (screenInUrl() === useScreen.getState()) return;
  choices++;
  useScreen.setState(screenInUrl());
}

addEventListener("hashchange", followUrl);

function show(screen: Screen): void {
  location.hash = linkTo(screen);
  useScreen.setState(screen);
}

/** For what the user has asked for just now. */
export function goTo(screen: Screen): void {
  choices++;
  show(screen);
}

/** Moves to a screen, unless the user has chosen one meanwhile and it is not `urgent`. */
export type Lead = (screen: Screen, options?: { urgent: boolean }) => void;

/** For work that takes time: call it when the user asks for the work. */
export function goToLater(): Lead {
  // The browser tells of a followed link a little late.
  followUrl();
  const before = choices;
  return (screen, options) => {
    followUrl();
    // Even the screen that stays goes into the address, as a reload opens no project without one.
    show(choices === before || options?.urgent ? screen : useScreen.getState());
  };
}
