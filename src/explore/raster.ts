/** Paints any number of dots, in time that grows with the picture and not with the dots. */

/** Picture pixels to a screen pixel, so that the picture is sharp on dense displays and in a download. */
const SCALE = 2;
/** A count of rows, then their summed red, green and blue: 32 bits hold 16 million rows on one pixel. */
const CHANNELS = 4;

export interface Picture {
  width: number;
  height: number;
  /** RGBA, from the top left. */
  pixels: Uint8ClampedArray<ArrayBuffer>;
}

/** Each line's steps add up to 0, so one running sum serves them all. */
function densest(steps: Int32Array): number {
  let most = 0;
  for (let step = 0, rows = 0; step < steps.length; step += CHANNELS)
    most = Math.max(most, (rows += steps[step]));
  return most;
}

/** Dots gathered by the screen pixel at their centre. Those that share one are drawn at the largest's size. */
export class Dots {
  private readonly sums: Int32Array;
  private readonly radii: Float32Array;

  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {
    this.sums = new Int32Array(width * height * CHANNELS);
    this.radii = new Float32Array(width * height);
  }

  /** Adds each row at its spot, from the top left; a negative spot is none. `colours` has three channels a group. */
  add(spots: Int32Array, groups: Uint16Array, colours: Uint8Array, sizes: Float32Array): void {
    const { sums, radii } = this;
    for (let row = 0; row < spots.length; row++) {
      const spot = spots[row];
      if (spot < 0) continue;
      if (sizes[row] > radii[spot]) radii[spot] = sizes[row];
      const colour = 3 * groups[row];
      sums[spot * CHANNELS]++;
      sums[spot * CHANNELS + 1] += colours[colour];
      sums[spot * CHANNELS + 2] += colours[colour + 1];
      sums[spot * CHANNELS + 3] += colours[colour + 2];
    }
  }

  /**
   * Dots that overlap take their mean colour, so no row hides another. n of them cover 1 − (1 − opacity)ⁿ; or,
   * `byDensity`, a share that grows with log n and is whole only at the densest spot.
   */
  paint(opacity: number, byDensity: boolean): Picture {
    const width = this.width * SCALE;
    const height = this.height * SCALE;
    const steps = this.steps(width, height);
    const pixels = new Uint8ClampedArray(width * height * 4);
    const clear = Math.log1p(-opacity);
    const growth = byDensity ? (1 - opacity) / Math.log(Math.max(2, densest(steps))) : 0;
    for (let y = 0; y < height; y++) {
      let rows = 0;
      let red = 0;
      let green = 0;
      let blue = 0;
      for (let x = 0; x < width; x++) {
        const step = (y * (width + 1) + x) * CHANNELS;
        rows = (rows + steps[step]) | 0;
        red = (red + steps[step + 1]) | 0;
        green = (green + steps[step + 2]) | 0;
        blue = (blue + steps[step + 3]) | 0;
        if (rows === 0) continue;
        const pixel = (y * width + x) * 4;
        pixels[pixel] = (red >>> 0) / rows;
        pixels[pixel + 1] = (green >>> 0) / rows;
        pixels[pixel + 2] = (blue >>> 0) / rows;
        pixels[pixel + 3] =
          255 * (byDensity ? opacity + growth * Math.log(rows) : 1 - Math.exp(rows * clear));
      }
    }
    return { width, height, pixels };
  }

  /** How the sums change along each line of the picture: a disc costs its two ends a line, not its area. */
  private steps(width: number, height: number): Int32Array {
    const { sums, radii } = this;
    const steps = new Int32Array((width + 1) * height * CHANNELS);
    for (let spot = 0; spot < radii.length; spot++) {
      const radius = radii[spot] * SCALE;
      if (radius === 0) continue;
      const centreX = ((spot % this.width) + 0.5) * SCALE;
      const centreY = (Math.floor(spot / this.width) + 0.5) * SCALE;
      const end = Math.min(height, Math.round(centreY + radius));
      for (let y = Math.max(0, Math.round(centreY - radius)); y < end; y++) {
        const rise = y + 0.5 - centreY;
        const half = Math.sqrt(Math.max(0, radius * radius - rise * rise));
        const left = (y * (width + 1) + Math.max(0, (centreX - half + 0.5) | 0)) * CHANNELS;
        const right = (y * (width + 1) + Math.min(width, (centreX + half + 0.5) | 0)) * CHANNELS;
        for (let channel = 0; channel < CHANNELS; channel++) {
          const sum = sums[spot * CHANNELS + channel];
          steps[left + channel] += sum;
          steps[right + channel] -= sum;
        }
      }
    }
    return steps;
  }
}
