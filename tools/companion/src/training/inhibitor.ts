import { Ranked } from '../signal/statistics.ts';
import { EnvelopeMeter } from './meter.ts';
import type { Inhibit } from './plan.ts';

/** Watches one inhibit band on the trained channels. */
export class Inhibitor {
  readonly meter: EnvelopeMeter;
  ceiling = Infinity;
  private readonly baseline = new Ranked();

  constructor(
    readonly inhibit: Inhibit,
    channels: readonly number[],
    sampleRate: number,
  ) {
    this.meter = new EnvelopeMeter(inhibit.band, channels, sampleRate);
  }

  get active(): boolean {
    return this.meter.value > this.ceiling;
  }

  learn(baselineValue: number): void {
    this.baseline.add(baselineValue);
    this.ceiling = this.inhibit.limit * this.baseline.median;
  }
}
