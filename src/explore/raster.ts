/** Paints any number of dots, in time that grows with the picture and not with the dots. */

/** Picture pixels to a screen pixel, so that the picture is sharp on dense displays and in a download. */
const SCALE = 2;
/** A count of rows, then their summed red, green and blue. */
const CHANNELS = 4;

export interface Picture {
  width: number;
  height: number;
  /** RGBA, from the top left. */
  pixels: Uint8ClampedArray<ArrayBuffer>;
}

/** Dots gathered by the screen pixel at their centre. Those that share one are drawn at the largest's size. */
export class Dots {
  private readonly sums: Float64Array;
  private readonly radii: Float32Array;

  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {
    this.sums = new Float64Array(width * height * CHANNELS);
    this.radii = new Float32Array(width * height);
  }

  /** `across` and `down` run from 0 to 1. */
  add(across: number, down: number, radius: number, colour: readonly number[]): void {
    const { width, height, sums, radii } = this;
    const spot =
      Math.min(height - 1, (down * height) | 0) * width + Math.min(width - 1, (across * width) | 0);
    if (radius > radii[spot]) radii[spot] = radius;
    sums[spot * CHANNELS]++;
    sums[spot * CHANNELS + 1] += colour[0];
    sums[spot * CHANNELS + 2] += colour[1];
    sums[spot * CHANNELS + 3] += colour[2];
  }

  /** n dots of this opacity cover 1 − (1 − opacity)ⁿ and take their mean colour, so no row hides another. */
  paint(opacity: number): Picture {
    const [width, height] = [this.width * SCALE, this.height * SCALE];
    const steps = this.steps(width, height);
    const pixels = new Uint8ClampedArray(width * height * 4);
    const clear = Math.log1p(-opacity);
    for (let y = 0; y < height; y++) {
      let [rows, red, green, blue] = [0, 0, 0, 0];
      for (let x = 0; x < width; x++) {
        const step = (y * (width + 1) + x) * CHANNELS;
        rows += steps[step];
        red += steps[step + 1];
        green += steps[step + 2];
        blue += steps[step + 3];
        if (rows === 0) continue;
        const pixel = (y * width + x) * 4;
        pixels[pixel] = red / rows;
        pixels[pixel + 1] = green / rows;
        pixels[pixel + 2] = blue / rows;
        pixels[pixel + 3] = 255 * (1 - Math.exp(rows * clear));
      }
    }
    return { width, height, pixels };
  }

  /** How the sums change along each line of the picture: a disc costs its two ends a line, not its area. */
  private steps(width: number, height: number): Float64Array {
    const { sums, radii } = this;
    const steps = new Float64Array((width + 1) * height * CHANNELS);
    for (let spot = 0; spot < radii.length; spot++) {
      const radius = radii[spot] * SCALE;
      if (radius === 0) continue;
      const centreX = ((spot % this.width) + 0.5) * SCALE;
      const centreY = (Math.floor(spot / this.width) + 0.5) * SCALE;
      const end = Math.min(height, Math.round(centreY + radius));
      for (let y = Math.max(0, Math.round(centreY - radius)); y < end; y++) {
        const half = Math.sqrt(Math.max(0, radius * radius - (y + 0.5 - centreY) ** 2));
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
