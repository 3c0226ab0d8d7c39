/** `TABFIT_LAG_MS` holds up the page's workers and files, to bring out races that a quick machine hides. */
const LAG_MS = Number(process.env.TABFIT_LAG_MS ?? 0);

/** Runs in a page. Messages keep their order. */
function holdMessages(most) {
  const { postMessage } = Worker.prototype;
  let queue = Promise.resolve();
  Worker.prototype.postMessage = function (...message) {
    const due = new Promise((resolve) => setTimeout(resolve, Math.random() * most));
    queue = Promise.all([queue, due]).then(() => postMessage.apply(this, message));
  };
}

export async function lagWorkers(context) {
  if (LAG_MS > 0) await context.addInitScript(holdMessages, LAG_MS);
}

export function afterLag(answer) {
  if (LAG_MS > 0) setTimeout(answer, Math.random() * LAG_MS);
  else answer();
}
