const [MOST_COPIES, STOCK_SHARE] = [20, 0.005];

/** A text on more rows is a stock phrase, which new rows will have too. */
export const mostCopies = (rowCount: number) => Math.max(MOST_COPIES, STOCK_SHARE * rowCount);
