import type { Plan } from './plan.ts';
import { Scorer } from './scorer.ts';
import { THRESHOLD_MEMORY_SECONDS } from './threshold.ts';
import { TICK_SECONDS, ticksIn } from './tick.ts';

/**
 * Feedback that has nothing to do with the wearer. It scores noise in place of their frames, so it moves at the same pace,
 * is inhibited now and then, and answers to a moved threshold, as the real thing does.
 */
export class Sham extends Scorer {
  private readonly noise: Float64Array;

  constructor(
    plan: Plan,
    sampleRate: number,
    private readonly random: () => number,
  ) {
    super({ ...plan, threshold: 'adaptive' }, [...plan.channels.keys()], sampleRate);
    this.noise = new Float64Array(plan.channels.length);
    for (let tick = 0; tick < ticksIn(THRESHOLD_MEMORY_SECONDS); tick++) {
      for (let frame = 0; frame < TICK_SECONDS * sampleRate; frame++) this.push();
      this.tick();
      const { value, inhibits } = this.gauges;
      super.learn({ phase: 'baseline', value, inhibits: inhibits.map((one) => one.value) });
    }
  }

  override push(): void {
    for (const channel of this.noise.keys()) this.noise[channel] = this.random();
    super.push(this.noise);
  }

  override learn(): void {
    // It took its own baseline from noise, which never changes.
  }
}
