/** From a tab to the service worker. A version is known by its entry script, whose name hashes all the rest. */
export interface Greeting {
  script: string;
}

export interface Answer {
  /** Whether the tab runs the version that this service worker serves. */
  isSameVersion: boolean;
}
