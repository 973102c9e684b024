// What raises a trained band without the brain's doing, told by where on the head and in the spectrum it rises.

import { isAtBack, isOverEyes } from '../signal/sites.ts';
import { mean, median, remember } from '../signal/statistics.ts';
import type { Rise } from './bands.ts';
import { ticksIn } from './tick.ts';

/**
 * The rise of the two flanks, beyond what the other electrodes share: their geometric mean and the lesser one, or else the lower
 * one by itself, since muscle can hide the upper. Over the eyes that alone would be what is left of blinks.
 */
const DISTURBED = { together: 1.25, each: 1.1, below: 1.6 };
/** Two electrodes have fallen to `relaxed` times their usual level above the trained band, and a trained one has not. */
const SHIFTED = { relaxed: 0.6, trained: 1 };
/** Alpha over the eyes has risen this many times more than at the back, and is this many times as large as there. */
const FLUTTER = [
  { times: 1.5, size: 1.5 },
  { times: 2.2, size: 1 },
];
/** So long without a blink, with alpha at so many times its usual level for most of it. */
const CLOSED = [
  { ticks: ticksIn(7), times: 2.6 },
  { ticks: ticksIn(10), times: 1.8 },
];
const LONGEST_CLOSED_TICKS = Math.max(...CLOSED.map(({ ticks }) => ticks));

const alphaRise = (rises: readonly Rise[]) => mean(rises.map(({ times }) => times.alpha));
const alphaSize = (rises: readonly Rise[]) => mean(rises.map(({ alphaMicrovolts }) => alphaMicrovolts));

/**
 * Trained electrodes that are being tapped or rubbed, or are working loose. A rhythm is narrow and reaches many electrodes;
 * this is broad and reaches one.
 */
export function disturbed(rises: readonly Rise[], trained: readonly string[]): string[] {
  const alone = (own: Rise, flank: 'below' | 'above') => {
    const shared = median(rises.filter((other) => other !== own).map(({ times }) => times[flank]));
    return own.times[flank] / (shared > 1 ? shared : 1);
  };
  return rises
    .filter((own) => {
      if (!trained.includes(own.name)) return false;
      const [below, above] = [alone(own, 'below'), alone(own, 'above')];
      const broad = Math.sqrt(below * above) > DISTURBED.together && Math.min(below, above) > DISTURBED.each;
      return broad || (below > DISTURBED.below && !isOverEyes(own.name));
    })
    .map(({ name }) => name);
}

/**
 * Trained electrodes that tension has moved to. When other electrodes grow much quieter than in the baseline, that baseline
 * was tense, and its limits are too wide: the trained ones should have grown quieter too.
 */
export function tensionShifted(rises: readonly Rise[], trained: readonly string[]): string[] {
  if (rises.filter(({ times }) => times.above < SHIFTED.relaxed).length < 2) return [];
  return rises.filter(({ name, times }) => trained.includes(name) && times.above > SHIFTED.trained).map(({ name }) => name);
}

/** Alpha is strongest at the back of the head. What is new and stronger over the eyes comes from the lids. */
export function lidsFlutter(rises: readonly Rise[]): boolean {
  const [front, back] = [rises.filter(({ name }) => isOverEyes(name)), rises.filter(({ name }) => isAtBack(name))];
  if (front.length === 0 || back.length === 0) return false;
  return FLUTTER.some(
    ({ times, size }) => alphaRise(front) > times * Math.max(1, alphaRise(back)) && alphaSize(front) > size * alphaSize(back),
  );
}

/** Closing the eyes raises alpha and ends blinking. A wearer who has earned the alpha with open eyes shows so by blinking. */
export class Lids {
  private alphaSinceBlink: number[] = [];

  get closed(): boolean {
    const alpha = this.alphaSinceBlink;
    return CLOSED.some(({ ticks, times }) => alpha.length >= ticks && median(alpha.slice(-ticks)) > times);
  }

  /** Call it at each tick. */
  watch(rises: readonly Rise[], blinked: boolean): void {
    const back = rises.filter(({ name }) => isAtBack(name));
    if (blinked) this.alphaSinceBlink = [];
    else if (rises.length > 0) remember(this.alphaSinceBlink, alphaRise(back.length > 0 ? back : rises), LONGEST_CLOSED_TICKS);
  }
}
