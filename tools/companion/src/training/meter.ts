import { Envelope, envelopeSeconds } from '../signal/envelope.ts';
import { type Band, Spectrum } from '../signal/spectrum.ts';
import type { Goal } from './plan.ts';
import { TICK_SECONDS } from './tick.ts';

/** What is left of 0.6 s from electrode to ear, after the cleaner, the radio and the sound have had theirs. */
const HALF_RESPONSE_SECONDS = 0.3;
const WINDOW_SMOOTHING_SECONDS = 0.6;
const WINDOW_SMOOTHING = 1 - Math.exp(-TICK_SECONDS / WINDOW_SMOOTHING_SECONDS);

/** Measures a trained quantity over some channels. */
export interface Meter {
  /** µV RMS, or a ratio of powers. */
  readonly value: number;
  /** Takes a frame of every channel's microvolts. */
  push(frame: Float64Array): void;
  /** Called at each tick whose signal can be trusted. */
  tick?(): void;
  /** Called after a gap. */
  restart?(): void;
}

export const meterFor = (goal: Goal, channels: readonly number[], sampleRate: number): Meter =>
  goal.over ? new WindowMeter(goal.band, goal.over, channels, sampleRate) : new EnvelopeMeter(goal.band, channels, sampleRate);

/** A band's amplitude at every frame. Whatever time its envelope leaves goes to a moving mean, which has no tail. */
export class EnvelopeMeter implements Meter {
  private readonly channels: { index: number; envelope: Envelope }[];
  private readonly recent: Float64Array;
  private sum = 0;
  private oldest = 0;

  constructor(band: Band, channels: readonly number[], sampleRate: number) {
    this.channels = channels.map((index) => ({ index, envelope: new Envelope(band, sampleRate) }));
    this.recent = new Float64Array(Math.max(1, Math.round(2 * (HALF_RESPONSE_SECONDS - envelopeSeconds(band)) * sampleRate)));
  }

  get value(): number {
    return this.sum / this.recent.length;
  }

  push(frame: Float64Array): void {
    let power = 0;
    for (const { index, envelope } of this.channels) power += envelope.next(frame[index] ?? 0);
    const amplitude = Math.sqrt(power / this.channels.length);
    this.sum += amplitude - (this.recent[this.oldest] ?? 0);
    this.recent[this.oldest] = amplitude;
    this.oldest = (this.oldest + 1) % this.recent.length;
  }

  restart(): void {
    for (const { envelope } of this.channels) envelope.restart();
  }
}

/**
 * A ratio of powers from the last second's spectrum, smoothed in the logarithm. It is slow, but a ratio of two envelopes would be
 * too restless to follow, and their gentler edges would let alpha into both theta and beta.
 */
class WindowMeter implements Meter {
  value = NaN;
  private readonly channels: { index: number; spectrum: Spectrum }[];

  constructor(
    private readonly band: Band,
    private readonly over: Band,
    channels: readonly number[],
    sampleRate: number,
  ) {
    this.channels = channels.map((index) => ({ index, spectrum: new Spectrum(sampleRate) }));
  }

  push(frame: Float64Array): void {
    for (const { index, spectrum } of this.channels) spectrum.push(frame[index] ?? 0);
  }

  tick(): void {
    for (const { spectrum } of this.channels) spectrum.update();
    const reading = this.meanPower(this.band) / this.meanPower(this.over);
    this.value = this.value > 0 ? this.value * (reading / this.value) ** WINDOW_SMOOTHING : reading;
  }

  private meanPower(band: Band): number {
    return this.channels.reduce((sum, { spectrum }) => sum + spectrum.power(band), 0) / this.channels.length;
  }
}
