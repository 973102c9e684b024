import { type Meter, meterFor } from './meter.ts';
import type { Plan } from './plan.ts';
import { Threshold, THRESHOLD_MEMORY_SECONDS } from './threshold.ts';
import { TICK_SECONDS, ticksIn } from './tick.ts';

/** Feedback that has nothing to do with the wearer: noise through the same kind of meter, so it moves at the same pace. */
export class Sham {
  private readonly noise: Float64Array;
  private readonly meter: Meter;
  private readonly threshold: Threshold;

  constructor(
    plan: Plan,
    sampleRate: number,
    private readonly random: () => number,
  ) {
    this.noise = new Float64Array(plan.channels.length);
    this.meter = meterFor(plan.goal, [...this.noise.keys()], sampleRate);
    this.threshold = new Threshold({ ...plan, threshold: 'adaptive' });
    for (let tick = 0; tick < ticksIn(THRESHOLD_MEMORY_SECONDS); tick++) {
      for (let frame = 0; frame < TICK_SECONDS * sampleRate; frame++) this.push();
      this.tick();
    }
  }

  get lead(): number {
    return this.threshold.leadOf(this.meter.value);
  }

  push(): void {
    for (const channel of this.noise.keys()) this.noise[channel] = this.random();
    this.meter.push(this.noise);
  }

  tick(): void {
    this.meter.tick?.();
    this.threshold.add(this.meter.value, 'training');
  }
}
