import { EnvelopeMeter } from './meter.ts';
import type { Inhibit } from './plan.ts';
import { quantile } from './threshold.ts';

/** Watches one inhibit band on the trained channels. */
export class Inhibitor {
  readonly meter: EnvelopeMeter;
  private readonly baseline: number[] = [];
  private ceiling = Infinity;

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
    this.baseline.push(baselineValue);
    this.ceiling = this.inhibit.limit * quantile(this.baseline, 0.5);
  }
}
