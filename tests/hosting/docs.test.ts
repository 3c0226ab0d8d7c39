import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { SITE_HEADERS } from "../../scripts/headers.js";

const page = readFileSync(new URL("../../docs/hosting.md", import.meta.url), "utf8");

test.each(Object.entries(SITE_HEADERS))(
  "the settings for nginx and Apache have today's %s",
  (name, value) => {
    expect(page).toContain(`add_header ${name} "${value}" always;`);
    expect(page).toContain(`Header always set ${name} "${value}"`);
  },
);
