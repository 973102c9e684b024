import { signal } from '@preact/signals';
import { type Block, MAINS_HZ, microvoltsPerCode, type Montage } from './block.ts';
import { type Band, Spectrum, WINDOW_FRAMES } from './spectrum.ts';

const HOP_FRAMES = WINDOW_FRAMES / 2;
/** Windows in the running average: about ten seconds. */
const AVERAGED_WINDOWS = 20;
const LEAST_WINDOWS = 6;
const ALPHA_SEARCH: Band = { lowHz: 7, highHz: 13 };
/** The background is the line through the spectrum on either side of alpha, and a peak has this many times its power. */
const FLANKS_HZ = [5.5, 16] as const;
const PEAK_PROMINENCE = 2;
/** The converter's clock can move the line by 2.5 %. */
const MAINS_HALF_WIDTH_HZ = 2;
/** A line is the mains if it has 3 µV RMS, and this many times the power at the other frequency. */
const MAINS = { leastPower: 9, dominance: 10 };

/** The running average of each channel's spectrum, and what can be read off it. */
export class Analyser {
  /** Changes when the spectrum has. */
  readonly windows = signal(0);
  readonly binHz: number;
  private readonly channels: { spectrum: Spectrum; logPower: Float64Array; windows: number; wholeFrames: number }[];
  private end = 0;
  private sinceWindow = 0;

  constructor(readonly montage: Montage) {
    this.binHz = montage.sampleRate / WINDOW_FRAMES;
    this.channels = montage.names.map(() => ({
      spectrum: new Spectrum(montage.sampleRate),
      logPower: new Float64Array(WINDOW_FRAMES / 2),
      windows: 0,
      wholeFrames: 0,
    }));
  }

  push({ at, frames, cleaned, badChannels }: Block): void {
    const scale = microvoltsPerCode(this.montage);
    for (const [index, channel] of this.channels.entries()) {
      for (let frame = 0; frame < frames; frame++) {
        channel.spectrum.push((cleaned[frame * this.channels.length + index] ?? 0) * scale);
      }
      channel.wholeFrames = at !== this.end || badChannels & (1 << index) ? 0 : channel.wholeFrames + frames;
    }
    this.end = at + frames;
    if ((this.sinceWindow += frames) < HOP_FRAMES) return;
    this.sinceWindow = 0;
    for (const channel of this.channels.filter(({ wholeFrames }) => wholeFrames >= WINDOW_FRAMES)) {
      const { spectrum, logPower } = channel;
      spectrum.update();
      // Averaging the logarithm keeps one blink or pop from ruling the next ten seconds.
      const weight = 1 / Math.min(++channel.windows, AVERAGED_WINDOWS);
      logPower.forEach((old, bin) => (logPower[bin] = old + weight * (Math.log(spectrum.binPower(bin) + 1e-6) - old)));
    }
    this.windows.value++;
  }

  /** µV² in each bin, averaged over the named channels; nothing until there is enough of them. */
  power(names: readonly string[]): number[] | undefined {
    const chosen = this.channels.filter(
      ({ windows }, i) => windows >= LEAST_WINDOWS && names.includes(this.montage.names[i] ?? ''),
    );
    if (chosen.length === 0) return undefined;
    const meanAt = (bin: number) => chosen.reduce((sum, { logPower }) => sum + Math.exp(logPower[bin] ?? 0), 0) / chosen.length;
    return Array.from({ length: WINDOW_FRAMES / 2 }, (_, bin) => meanAt(bin));
  }

  /** The frequency of the alpha peak; nothing if none stands clear of the background. */
  alphaPeakHz(names: readonly string[]): number | undefined {
    const logs = this.power(names)?.map(Math.log);
    if (!logs) return undefined;
    const at = (bin: number) => logs[bin] ?? NaN;
    const around = (hz: number) => (at(Math.floor(hz / this.binHz)) + at(Math.floor(hz / this.binHz) + 1)) / 2;
    const [low, high] = FLANKS_HZ;
    const above = (bin: number) =>
      at(bin) - around(low) - ((around(high) - around(low)) * Math.log((bin * this.binHz) / low)) / Math.log(high / low);
    const [peak] = this.binsIn(ALPHA_SEARCH)
      .filter((bin) => at(bin) >= Math.max(at(bin - 1), at(bin + 1)) && above(bin) > Math.log(PEAK_PROMINENCE))
      .sort((a, b) => above(b) - above(a));
    if (peak === undefined) return undefined;
    // The top of the parabola through three bins.
    return (peak + (at(peak - 1) - at(peak + 1)) / (2 * (at(peak - 1) - 2 * at(peak) + at(peak + 1)))) * this.binHz;
  }

  /** The mains frequency that the signal shows, if it shows one. */
  mainsHz(): number | undefined {
    const power = this.power(this.montage.names) ?? [];
    const line = (hz: number) =>
      this.binsIn({ lowHz: hz - MAINS_HALF_WIDTH_HZ, highHz: hz + MAINS_HALF_WIDTH_HZ }).reduce(
        (sum, bin) => sum + (power[bin] ?? 0),
        0,
      );
    const weaker = Math.min(...MAINS_HZ.map(line));
    return MAINS_HZ.find((hz) => line(hz) > Math.max(MAINS.leastPower, MAINS.dominance * weaker));
  }

  private binsIn({ lowHz, highHz }: Band): number[] {
    const first = Math.round(lowHz / this.binHz);
    return Array.from({ length: Math.round(highHz / this.binHz) - first + 1 }, (_, i) => first + i);
  }
}
