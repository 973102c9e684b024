import type { Montage } from '../signal/block.ts';
import { remember } from '../signal/statistics.ts';

/** Left and right electrodes beside the eyes, best first. Fp1 and Fp2 are too close together to tell a glance from noise. */
const PAIRS = [
  ['f7', 'f8'],
  ['af7', 'af8'],
] as const;
/** A mean over this long holds whole cycles of either mains, and of alpha. */
const LEVEL_SECONDS = 0.1;
/** The eyes take about this long to turn. */
const TURN_SECONDS = 0.04;
/** A glance steps the two sides apart by this much, and then they stay, to within this share of the step. */
const GLANCE = { microvolts: 35, wobble: 0.5 };
/** Everyone glances now and then. This often is looking about, until the gaze has been still for a moment. */
const RESTLESS = { glances: 4, seconds: 8, stillSeconds: 2 };

/**
 * Sees the wearer look about. An eye is a small battery, so turning it steps the voltage between the two temples. The
 * steps are rich in theta: a baseline full of them is beaten by merely looking ahead.
 */
export class Gaze {
  private readonly pair: readonly [number, number] | undefined;
  private readonly levelFrames: number;
  private readonly turnFrames: number;
  private readonly sampleRate: number;
  /** Running sums of left minus right, so that the mean of any stretch is one subtraction. */
  private sums = [0];
  private readonly glances: number[] = [];
  private now = 0;

  constructor({ names, sampleRate }: Montage) {
    const indexOf = (wanted: string) => names.findIndex((name) => name.toLowerCase() === wanted);
    this.pair = PAIRS.map(([left, right]) => [indexOf(left), indexOf(right)] as const).find((pair) => !pair.includes(-1));
    this.levelFrames = Math.round(LEVEL_SECONDS * sampleRate);
    this.turnFrames = Math.round(TURN_SECONDS * sampleRate);
    this.sampleRate = sampleRate;
  }

  get restless(): boolean {
    const secondsSince = (back: number) => (this.now - (this.glances.at(-back) ?? -Infinity)) / this.sampleRate;
    return secondsSince(RESTLESS.glances) < RESTLESS.seconds && secondsSince(1) < RESTLESS.stillSeconds;
  }

  /** Takes a frame of microvolts. */
  push(frame: Float64Array, badChannels: number): void {
    if (!this.pair) return;
    const [left, right] = this.pair;
    if (badChannels & ((1 << left) | (1 << right))) this.restart();
    const { sums, levelFrames, turnFrames, glances } = this;
    const span = 4 * levelFrames + turnFrames;
    this.now++;
    remember(sums, (sums.at(-1) ?? 0) + (frame[left] ?? 0) - (frame[right] ?? 0), span + 1);
    if (sums.length <= span || this.now - (glances.at(-1) ?? -Infinity) < span / 2) return;

    // Two levels, the turn, and two more. A slow wave or a drift would not hold still on either side.
    const level = (from: number) => ((sums[from + levelFrames] ?? 0) - (sums[from] ?? 0)) / levelFrames;
    const [before, after] = [level(levelFrames), level(2 * levelFrames + turnFrames)];
    const wobble = Math.abs(before - level(0)) + Math.abs(after - level(span - levelFrames));
    const step = Math.abs(after - before);
    if (step > GLANCE.microvolts && wobble < GLANCE.wobble * step) remember(glances, this.now, RESTLESS.glances);
  }

  /** Call it after a gap. */
  restart(): void {
    this.sums = [0];
  }
}
