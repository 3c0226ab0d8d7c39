const starters = new Map<string, string>();

/**
 * A worker that is started from its own address obeys only the headers sent with it, and a plain host sends none.
 * One started from a blob inherits its parent's Content-Security-Policy. `script` is a `?worker&url` import.
 */
export function moduleWorker(script: string, name: string): Worker {
  let starter = starters.get(script);
  if (!starter) {
    const source = `import ${JSON.stringify(new URL(script, import.meta.url))};`;
    starter = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    starters.set(script, starter);
  }
  // The fragment tells the workers apart in a debugger's list.
  return new Worker(`${starter}#${name}`, { type: "module", name });
}
