/** Files of the site that are too large to fetch ahead, kept from their first use. The service worker drops old ones. */

/** One for each folder, since an origin may hold several copies of the site. */
export const keptFilesCache = (url: string) => `tabfit kept ${new URL(".", url)}`;

/** Only the built site's files have a hash in their name, and only a secure page has caches. */
const cacheFor = async (url: string) => (import.meta.env.PROD ? caches.open(keptFilesCache(url)) : undefined);

export async function keptOrDownloaded(url: string, download: () => Promise<Blob>): Promise<Blob> {
  const cache = await cacheFor(url).catch(() => undefined);
  const kept = await cache
    ?.match(url)
    .then((response) => response?.blob())
    .catch(() => undefined);
  if (kept) return kept;
  const file = await download();
  // On a full disk it is downloaded again next time.
  await cache?.put(url, new Response(file)).catch(() => undefined);
  return file;
}
