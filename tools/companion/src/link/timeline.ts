import type { StreamFormat } from '../protocol/replies.ts';
import { type Moment, now, since } from './clock.ts';

/** Frames that pass in a time by the phone's clock. At least one, so that the break is a gap even if the clock went back. */
export const gapFrames = (milliseconds: number, sampleRate: number) =>
  Math.max(1, Math.round((milliseconds * sampleRate) / 1000));

/**
 * Lays stream after stream on one count of frames that never wraps or goes back. Within a stream the headband's
 * index makes a loss exact. Between two, nothing counts conversions, so the phone's clock sizes the gap.
 */
export class Timeline {
  private end = 0;
  private endIndex = 0;
  private lastArrival: Moment | undefined;

  begin({ firstIndex, rateHz, delayFrames }: StreamFormat): void {
    // The last frame to arrive had been measured a cleaner's delay earlier.
    if (this.lastArrival) this.end += gapFrames(since(this.lastArrival), rateHz) + delayFrames;
    this.lastArrival &&= now();
    this.endIndex = firstIndex;
  }

  /** Where these frames belong; nothing if that time has already passed. */
  place(index: number, frames: number): number | undefined {
    const at = this.positionOf(index);
    if (at < this.end) return undefined;
    this.end = at + frames;
    this.endIndex = (index + frames) >>> 0;
    this.lastArrival = now();
    return at;
  }

  positionOf(index: number): number {
    return this.end + ((index - this.endIndex) | 0);
  }
}
