/** Keeps one result for each owner, such as a column, for as long as the owner lives and the key stays the same. */
export function lastFor<Owner extends object, Result>() {
  const kept = new WeakMap<Owner, { key: string; result: Result }>();
  return (owner: Owner, key: string, compute: () => Result): Result => {
    const last = kept.get(owner);
    if (last?.key === key) return last.result;
    const result = compute();
    kept.set(owner, { key, result });
    return result;
  };
}
