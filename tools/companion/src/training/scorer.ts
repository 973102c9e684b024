import { Dwell } from './dwell.ts';
import { Inhibitor } from './inhibitor.ts';
import { type Meter, meterFor } from './meter.ts';
import type { Inhibit, Plan } from './plan.ts';
import { Threshold } from './threshold.ts';
import type { Tick } from './tick.ts';

/** What the newest frame has earned. */
export interface Response {
  /** How far the value is past the threshold, in spreads of the values that set it. */
  readonly lead: number;
  readonly rewarded: boolean;
  /** The band that withholds the reward. */
  readonly inhibit?: Inhibit;
}

/** The numbers behind a response, for a practitioner. */
export interface Gauges {
  readonly value: number;
  readonly threshold: number;
  readonly inhibits: readonly { readonly inhibit: Inhibit; readonly value: number; readonly ceiling: number }[];
}

/** Measures some channels against a plan's goal, threshold and inhibit bands. It takes whatever it is given for EEG. */
export class Scorer {
  private readonly meter: Meter;
  private readonly inhibitors: Inhibitor[];
  private readonly threshold: Threshold;
  private readonly dwell: Dwell;

  constructor(plan: Plan, channels: readonly number[], sampleRate: number) {
    this.meter = meterFor(plan.goal, channels, sampleRate);
    this.inhibitors = plan.inhibits.map((inhibit) => new Inhibitor(inhibit, channels, sampleRate));
    this.threshold = new Threshold(plan);
    this.dwell = new Dwell((plan.dwellSeconds ?? 0) * sampleRate);
  }

  get gauges(): Gauges {
    const inhibits = this.inhibitors.map(({ inhibit, meter, ceiling }) => ({ inhibit, value: meter.value, ceiling }));
    return { value: this.meter.value, threshold: this.threshold.level, inhibits };
  }

  get response(): Response {
    const rewarded = this.dwell.on;
    const inhibit = rewarded ? undefined : this.inhibit;
    return { lead: inhibit ? Math.min(0, this.lead) : this.lead, rewarded, inhibit };
  }

  /** Takes a frame of every channel's microvolts. */
  push(frame: Float64Array): void {
    this.meter.push(frame);
    for (const { meter } of this.inhibitors) meter.push(frame);
  }

  /** Call it at each tick whose signal can be trusted. */
  tick(): void {
    this.meter.tick?.();
  }

  /** Call it after each frame, with whether a reward may be given. */
  decide(allowed: boolean): void {
    if (allowed) this.dwell.follow(this.lead, this.inhibit !== undefined);
    else this.dwell.drop();
  }

  /** Takes a tick into the threshold and the inhibit bands' limits. */
  learn({ phase, value, inhibits }: Pick<Tick, 'phase' | 'value' | 'inhibits'>): void {
    inhibits?.forEach((amplitude, i) => this.inhibitors[i]?.learn(amplitude));
    if (value !== undefined && (phase === 'baseline' || phase === 'training')) this.threshold.add(value, phase);
  }

  moveThreshold(factor: number): void {
    this.threshold.move(factor);
  }

  /** Call it after a gap. */
  restart(): void {
    this.meter.restart?.();
    for (const { meter } of this.inhibitors) meter.restart();
  }

  private get lead(): number {
    return this.threshold.leadOf(this.meter.value);
  }

  private get inhibit(): Inhibit | undefined {
    return this.inhibitors.find(({ active }) => active)?.inhibit;
  }
}
