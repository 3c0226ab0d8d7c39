/** What the service worker uses of its global scope. TypeScript's own declarations clash with the page's. */
import type { Answer, Greeting } from "./messages.ts";

export interface WorkerEvent extends Event {
  waitUntil(work: Promise<unknown>): void;
}

export interface GreetingEvent extends WorkerEvent {
  data: Greeting;
  source: { postMessage(answer: Answer): void };
}

export interface WorkerScope {
  /** The build puts its list of files here. */
  __WB_MANIFEST: { url: string; revision: string | null }[];
  registration: ServiceWorkerRegistration;
  clients: {
    claim(): Promise<void>;
    matchAll(options: { type: "window"; includeUncontrolled: boolean }): Promise<{ url: string }[]>;
  };
  skipWaiting(): Promise<void>;
  addEventListener(type: "install" | "activate", listener: (event: WorkerEvent) => void): void;
  addEventListener(type: "message", listener: (event: GreetingEvent) => void): void;
}
