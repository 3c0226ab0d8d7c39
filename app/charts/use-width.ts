import { useCallback, useState } from "react";

/** A ref for an element, and its width: 0 until it is measured. */
export function useWidth(): [(element: HTMLElement) => () => void, number] {
  const [width, setWidth] = useState(0);
  const ref = useCallback((element: HTMLElement) => {
    const observer = new ResizeObserver(([entry]) => setWidth(Math.round(entry.contentRect.width)));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [ref, width];
}
