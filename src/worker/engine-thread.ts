import "./no-eval.ts";
import { browserAdapter, browserThreadCount } from "../platform/browser.ts";
import { browserPool } from "./browser-pool.ts";
import { createEngine } from "./engine.ts";
import { sendRemediesWithErrors } from "./error-remedies.ts";
import { serveEngine } from "./remote.ts";

const pool = browserPool(browserThreadCount());
sendRemediesWithErrors();
serveEngine(createEngine({ pool, requestAdapter: browserAdapter }));
