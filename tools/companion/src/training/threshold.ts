import { Ranked } from '../signal/statistics.ts';
import type { Plan } from './plan.ts';
import { ticksIn } from './tick.ts';

export const THRESHOLD_MEMORY_SECONDS = 60;

/**
 * The level that a target share of the values would have passed. Being a quantile, it needs no scale and ignores
 * outliers. An adaptive one takes the recent values, so reward stays within reach on good days and bad; a fixed one
 * keeps the baseline's, so that more reward means more of the rhythm.
 */
export class Threshold {
  private readonly values: number[] = [];
  private readonly ranked = new Ranked();
  private factor = 1;
  private known: { level: number; spread: number } | undefined;

  constructor(private readonly plan: Pick<Plan, 'goal' | 'targetRate' | 'threshold'>) {}

  get level(): number {
    return this.current().level;
  }

  add(value: number, phase: 'baseline' | 'training'): void {
    const adaptive = this.plan.threshold === 'adaptive';
    if (phase === 'training' && !adaptive) return;
    this.ranked.add(value);
    if (this.values.push(value) > ticksIn(THRESHOLD_MEMORY_SECONDS) && adaptive) this.ranked.remove(this.values.shift() ?? NaN);
    this.known = undefined;
  }

  /** Puts the level at this multiple of where it would be. */
  move(factor: number): void {
    this.factor = factor;
    this.known = undefined;
  }

  /** How far a value is past the threshold, in widths of the middle 80 % of the values. Positive is rewarded. */
  leadOf(value: number): number {
    const { level, spread } = this.current();
    const past = this.plan.goal.direction === 'up' ? value - level : level - value;
    return (spread > 0 ? past / spread : Math.sign(past)) || 0;
  }

  private current(): { level: number; spread: number } {
    const { goal, targetRate, threshold } = this.plan;
    const share = goal.direction === 'up' ? 1 - targetRate : targetRate;
    return (this.known ??= {
      level: this.factor * (typeof threshold === 'number' ? threshold : this.ranked.quantile(share)),
      spread: this.ranked.quantile(0.9) - this.ranked.quantile(0.1),
    });
  }
}
