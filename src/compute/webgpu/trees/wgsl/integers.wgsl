// Integer arithmetic that WGSL lacks.

// A signed 64-bit number: the low word, then the high.
alias Wide = vec2u;

fn widen(value: i32) -> Wide {
  return Wide(u32(value), u32(value >> 31u));
}

fn plus(a: Wide, b: Wide) -> Wide {
  let low = a.x + b.x;
  return Wide(low, a.y + b.y + u32(low < a.x));
}

fn minus(a: Wide, b: Wide) -> Wide {
  return Wide(a.x - b.x, a.y - b.y - u32(a.x < b.x));
}

fn times(a: Wide, b: Wide) -> Wide {
  let lows = vec2u(a.x, b.x) & vec2u(0xffffu);
  let highs = vec2u(a.x, b.x) >> vec2u(16u);
  let first = highs.x * lows.y + ((lows.x * lows.y) >> 16u);
  let second = lows.x * highs.y + (first & 0xffffu);
  return Wide(a.x * b.x, highs.x * highs.y + (first >> 16u) + (second >> 16u) + a.x * b.y + a.y * b.x);
}

fn unsignedFloat(a: Wide) -> f32 {
  return f32(a.y) * 4294967296.0 + f32(a.x);
}

fn signedFloat(a: Wide) -> f32 {
  let negative = i32(a.y) < 0;
  return select(1.0, -1.0, negative) * unsignedFloat(select(a, minus(Wide(), a), negative));
}
