/** Calls `act` at once and then at most every `milliseconds`, always once more after the last request. */
export function throttle(milliseconds: number, act: () => void): { request(): void; cancel(): void } {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isWanted = false;
  let isCancelled = false;
  const request = () => {
    if (isCancelled) return;
    isWanted = timer !== undefined;
    if (isWanted) return;
    timer = setTimeout(() => {
      timer = undefined;
      if (isWanted) request();
    }, milliseconds);
    act();
  };
  const cancel = () => {
    isCancelled = true;
    clearTimeout(timer);
  };
  return { request, cancel };
}
