/** A small seeded generator (a 32-bit LCG, tempered), apart from the engine's own. */
export function seeded(seed) {
  let state = seed >>> 0;
  const uniform = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    const word = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d);
    return ((word ^ (word >>> 13)) >>> 0) / 2 ** 32;
  };
  return {
    uniform,
    integer: (below) => Math.floor(uniform() * below),
    pick: (items) => items[Math.floor(uniform() * items.length)],
    normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()),
  };
}
