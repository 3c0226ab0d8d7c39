/** The tab's side of the service worker. It never reloads the page. */
import { setView, view } from "../state/view/view.ts";
import type { Answer, Greeting } from "./messages.ts";

const QUIET_MS = 1000;

/** Resolves once the page has loaded, and has read and trained nothing for a moment. */
async function quietMoment(): Promise<void> {
  const isQuiet = () => document.readyState === "complete" && !view().busy && !view().live;
  for (;;) {
    const wasQuiet = isQuiet();
    await new Promise((wake) => setTimeout(wake, QUIET_MS));
    if (wasQuiet && isQuiet()) return;
  }
}

async function connect(workers: ServiceWorkerContainer): Promise<void> {
  const greeting: Greeting = {
    script: document.querySelector<HTMLScriptElement>("script[type=module]")!.src,
  };
  const scope = new URL(".", location.href).href;
  const isOurs = (worker?: ServiceWorker | null) => worker?.scriptURL === `${scope}service-worker.js`;
  const cameFromCache = isOurs(workers.controller);
  const { active } = (await workers.getRegistration()) ?? {};
  const greet = (worker?: ServiceWorker | null) => isOurs(worker) && worker!.postMessage(greeting);

  workers.onmessage = ({ data, source }: MessageEvent<Answer>) => {
    // Only a service worker that has kept every file answers.
    setView({ worksOffline: true });
    // A page that came from the host is at least as new as the service worker that it found.
    if (cameFromCache || source !== active) setView({ offersUpdate: !data.isSameVersion });
  };
  workers.oncontrollerchange = () => greet(workers.controller);
  greet(active);

  await quietMoment();
  const registration = await workers.register("service-worker.js");
  const lookForUpdate = async () => {
    if (!document.hidden && navigator.onLine) await registration?.update().catch(() => undefined);
  };
  document.addEventListener("visibilitychange", () => void quietMoment().then(lookForUpdate));
  // A hard reload does not look for one by itself.
  if (isOurs(active) && !cameFromCache) await lookForUpdate();
}

/** Where service workers are missing or refused, the site works as any other does. */
export function keepForOffline(): void {
  if (import.meta.env.PROD && "serviceWorker" in navigator)
    connect(navigator.serviceWorker).catch((error) => console.warn("Tabfit will not work offline.", error));
}
