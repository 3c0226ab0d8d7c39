import "./no-eval.ts";
import { browserAdapter, browserMemo } from "../platform/browser.ts";
import { browserPool } from "./browser-pool.ts";
import { createEngine } from "./engine.ts";
import { sendRemediesWithErrors } from "./error-remedies.ts";
import { serveEngine } from "./remote.ts";

/** Each thread may hold its own copy of the data. */
const MOST_THREADS = 16;

const pool = browserPool(Math.min(navigator.hardwareConcurrency || 2, MOST_THREADS));
sendRemediesWithErrors();
serveEngine(createEngine({ pool, requestAdapter: browserAdapter, memo: browserMemo }));
