/**
 * Serves the site from a cache, with the headers that a plain host does not send. A new version takes over at once,
 * but the files of older ones stay, and are served, for as long as a tab may be running them.
 */
import { PrecacheController } from "workbox-precaching";
import { registerRoute } from "workbox-routing";
import { SITE_HEADERS } from "../../scripts/headers.js";
// eslint-disable-next-line @typescript-eslint/no-restricted-imports -- a cache's name, and nothing of the engine
import { keptFilesCache } from "../../src/platform/kept-files.ts";
import type { GreetingEvent, WorkerEvent, WorkerScope } from "./worker-scope.ts";

declare const self: WorkerScope;

const { scope } = self.registration;
const FILES = self.__WB_MANIFEST.map((file) => ({ ...file, url: new URL(file.url, scope).href }));
const PAGE = `${scope}index.html`;
const ASSETS = `${scope}assets/`;
// Caches belong to the origin, which may hold other copies of the site.
const cacheName = `tabfit ${scope}`;

const isOfThisVersion = (url: string) => FILES.some((file) => file.url === url);
const isFetchedOnFirstUse = (url: string) => /\/duckdb[^/]*\.wasm$/.test(url);

const precache = new PrecacheController({
  cacheName,
  plugins: [
    {
      requestWillFetch: async ({ request }) => new Request(request, { priority: "low" }),
      // Some hosts answer a request for a missing file with their front page. Refusing it fails the installation.
      async cacheWillUpdate({ request, response }) {
        const isHtml = response.headers.get("Content-Type")?.includes("html");
        return response.ok && (!isHtml || request.url.startsWith(PAGE)) ? response : null;
      },
    },
  ],
});
precache.addToCacheList(FILES.filter(({ url }) => !isFetchedOnFirstUse(url)));

async function serve(url: string, request: Request): Promise<Response> {
  // An asset's name holds its hash, so one of an older version is found under its own address.
  const key = precache.getCacheKeyForURL(url) ?? url;
  const kept = await caches.match(key, { cacheName, ignoreVary: true }).catch(() => undefined);
  const response = kept ?? (await fetch(request));
  if (!response.ok) return response;
  const headers = new Headers(response.headers);
  for (const [name, value] of Object.entries(SITE_HEADERS)) headers.set(name, value);
  return new Response(response.body, { status: response.status, headers });
}

function fileAt({ origin, pathname }: URL): string {
  return origin + pathname === scope ? PAGE : origin + pathname;
}

// Anything else under the scope may be another site's, and is left alone.
registerRoute(
  ({ url }) => isOfThisVersion(fileAt(url)) || url.href.startsWith(ASSETS),
  ({ url, request }) => serve(fileAt(url), request),
);

async function dropOtherVersions(event: WorkerEvent): Promise<void> {
  const windows = await self.clients.matchAll({ type: "window", includeUncontrolled: true });
  const tabs = windows.filter(({ url }) => fileAt(new URL(url)) === PAGE);
  if (tabs.length > 1 || self.registration.installing || self.registration.waiting) return;
  await precache.activate(event);
  const kept = await caches.open(keptFilesCache(ASSETS));
  for (const request of await kept.keys()) if (!isOfThisVersion(request.url)) await kept.delete(request);
}

async function greet(event: GreetingEvent): Promise<void> {
  // After a hard reload a tab has no service worker until one claims it.
  await self.clients.claim();
  const isSameVersion = isOfThisVersion(event.data.script);
  event.source.postMessage({ isSameVersion });
  if (isSameVersion) await dropOtherVersions(event);
}

self.addEventListener("install", (event) => {
  event.waitUntil(precache.install(event).then(() => self.skipWaiting()));
});
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));
self.addEventListener("message", (event) => event.waitUntil(greet(event)));
