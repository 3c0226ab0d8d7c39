/** Maps a scroll position to rows. A table taller than a browser can lay out scrolls at a scale. */

export const ROW_HEIGHT = 30;
/** Firefox stops at about 17.9 million pixels and Chromium at 33.5 million, less when zoomed in. */
const MOST_PIXELS = 8_000_000;

export interface RowView {
  /** Of the element that gives the scroll bar its length. */
  scrollHeight: number;
  /** Pixels of rows for one pixel of scrolling. */
  scale: number;
  first: number;
  count: number;
  /** How much of the first row is scrolled out of sight. */
  shift: number;
}

export function rowView(rowCount: number, viewHeight: number, scrollTop: number): RowView {
  const fullHeight = rowCount * ROW_HEIGHT;
  const scrollHeight = Math.min(fullHeight, MOST_PIXELS);
  const hidden = Math.max(0, fullHeight - viewHeight);
  const scale = fullHeight > scrollHeight ? hidden / (scrollHeight - viewHeight) : 1;
  const offset = Math.min(Math.max(0, Math.round(scrollTop * scale)), hidden);
  const first = Math.floor(offset / ROW_HEIGHT);
  const count = Math.min(rowCount - first, Math.ceil(viewHeight / ROW_HEIGHT) + 1);
  return { scrollHeight, scale, first, count, shift: offset % ROW_HEIGHT };
}
