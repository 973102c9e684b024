import FFT from 'fft.js';

export interface Band {
  readonly lowHz: number;
  readonly highHz: number;
}

/** About one second: short enough to feel immediate, long enough to tell theta from alpha. */
export const WINDOW_FRAMES = 256;

const MIDDLE = (WINDOW_FRAMES - 1) / 2;
const HANN = Float64Array.from({ length: WINDOW_FRAMES }, (_, i) => Math.sin((Math.PI * (i + 0.5)) / WINDOW_FRAMES) ** 2);
/** Turns a squared bin into its share of the mean square, counting the mirrored half. */
const BIN_TO_POWER = 2 / (WINDOW_FRAMES * HANN.reduce((sum, weight) => sum + weight * weight, 0));
const HANN_SUM = HANN.reduce((sum, weight) => sum + weight);
const RAMP_ENERGY = HANN.reduce((sum, weight, i) => sum + weight * (i - MIDDLE) ** 2, 0);
const fft = new FFT(WINDOW_FRAMES);

/**
 * The spectrum of one channel's latest window. Offset and drift go by subtracting a fitted line, not by a filter,
 * so nothing from before the window can reach the result.
 */
export class Spectrum {
  private readonly ring = new Float64Array(WINDOW_FRAMES);
  private readonly tapered = new Float64Array(WINDOW_FRAMES);
  private readonly bins = new Float64Array(2 * WINDOW_FRAMES);
  private oldest = 0;

  constructor(private readonly sampleRate: number) {}

  push(microvolts: number): void {
    this.ring[this.oldest] = microvolts;
    this.oldest = (this.oldest + 1) % WINDOW_FRAMES;
  }

  /** Transforms the latest window, for `power` to read. */
  update(): void {
    const { ring, oldest, tapered } = this;
    tapered.set(ring.subarray(oldest));
    tapered.set(ring.subarray(0, oldest), WINDOW_FRAMES - oldest);
    let [sum, moment] = [0, 0];
    for (let i = 0; i < WINDOW_FRAMES; i++) {
      // The line is fitted under the window too, or a strong tone would tilt it and leak into the lowest bins.
      const weighted = (HANN[i] ?? 0) * (tapered[i] ?? 0);
      sum += weighted;
      moment += weighted * (i - MIDDLE);
    }
    const [mean, slope] = [sum / HANN_SUM, moment / RAMP_ENERGY];
    for (let i = 0; i < WINDOW_FRAMES; i++) tapered[i] = (HANN[i] ?? 0) * ((tapered[i] ?? 0) - mean - slope * (i - MIDDLE));
    fft.realTransform(this.bins, this.tapered);
  }

  /** Mean square in the band, µV². A bin that straddles an edge counts by its overlap. */
  power({ lowHz, highHz }: Band): number {
    const low = (lowHz * WINDOW_FRAMES) / this.sampleRate;
    const high = (highHz * WINDOW_FRAMES) / this.sampleRate;
    let sum = 0;
    for (let bin = Math.round(low); bin <= Math.round(high); bin++) {
      const overlap = Math.min(high, bin + 0.5) - Math.max(low, bin - 0.5);
      sum += overlap * this.binPower(bin);
    }
    return sum;
  }

  /** Mean square in one bin, µV². Bins are `sampleRate / WINDOW_FRAMES` apart. */
  binPower(bin: number): number {
    return ((this.bins[2 * bin] ?? 0) ** 2 + (this.bins[2 * bin + 1] ?? 0) ** 2) * BIN_TO_POWER;
  }

  /** How alike two channels are in a band, from −1 to 1. */
  correlation(other: Spectrum, { lowHz, highHz }: Band): number {
    const binOf = (hz: number) => Math.round((hz * WINDOW_FRAMES) / this.sampleRate);
    let [shared, own, others] = [0, 0, 0];
    for (let part = 2 * binOf(lowHz); part < 2 * binOf(highHz); part++) {
      const [a, b] = [this.bins[part] ?? 0, other.bins[part] ?? 0];
      shared += a * b;
      own += a * a;
      others += b * b;
    }
    return shared / Math.sqrt(own * others) || 0;
  }
}
