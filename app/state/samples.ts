import type { Sample } from "../samples/samples.ts";
import { perform } from "./activity.ts";
import { openWith } from "./data-file.ts";

export function openSample({ title, file, experiment }: Sample): Promise<void> {
  return perform({ busy: `Opening ${title}`, failed: `Could not open ${title}` }, async (onProgress) => {
    const response = await fetch(`samples/${file}`).catch(() => undefined);
    // Some hosts answer a request for a missing file with their front page.
    if (!response?.ok || response.headers.get("Content-Type")?.includes("html")) {
      throw new Error(`${file} could not be downloaded. Check the connection, and try again.`);
    }
    await openWith(new File([await response.blob()], file, { lastModified: 0 }), experiment, onProgress);
  });
}
