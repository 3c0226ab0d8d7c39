/** Import this before any schema: Zod otherwise tries `new Function`, which the site's policy reports as a violation. */
import { config } from "zod";

config({ jitless: true });
