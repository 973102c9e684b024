import type { Plan } from './plan.ts';
import { type Phase, type Tick, TICK_SECONDS, ticksIn } from './tick.ts';

export type Stage = Exclude<Phase, 'break'>;

/** Where a session stands. */
export interface Position {
  readonly stage: Stage;
  /** The length of this baseline, block or rest, and what is left of it. */
  readonly seconds: number;
  readonly secondsLeft: number;
  /** The block that runs or comes next, from 1. */
  readonly block: number;
}

interface Part {
  readonly stage: Stage;
  readonly block: number;
  readonly ticks: number;
}

/** A session's clock. A baseline counts usable signal only; blocks and rests run for their time, pauses included. */
export class Schedule {
  private current: Part;
  private readonly later: Part[] = [];
  private done = 0;

  constructor({ baselineSeconds, trainingSeconds, closingSeconds, blocks }: Plan) {
    const add = (stage: Stage, block: number, ticks: number) => ticks > 0 && this.later.push({ stage, block, ticks });
    const { count, restSeconds } = blocks ?? { count: 1, restSeconds: 0 };
    const endOf = (block: number) => (block === 0 ? 0 : ticksIn((trainingSeconds * block) / count));
    this.current = { stage: 'baseline', block: 1, ticks: ticksIn(baselineSeconds) };
    for (let block = 1; block <= count; block++) {
      if (block > 1) add('rest', block, ticksIn(restSeconds));
      add('training', block, endOf(block) - endOf(block - 1));
    }
    add('closing', count, ticksIn(closingSeconds));
  }

  get stage(): Stage {
    return this.current.stage;
  }

  get position(): Position {
    const { stage, block, ticks } = this.current;
    return { stage, block, seconds: ticks * TICK_SECONDS, secondsLeft: (ticks - this.done) * TICK_SECONDS };
  }

  get finished(): boolean {
    return this.done >= this.current.ticks && this.later.length === 0;
  }

  get trainingSecondsLeft(): number {
    const parts = [{ ...this.current, ticks: this.current.ticks - this.done }, ...this.later];
    return parts.reduce((sum, { stage, ticks }) => sum + (stage === 'training' ? ticks : 0), 0) * TICK_SECONDS;
  }

  count({ phase, value }: Tick): void {
    if (phase === this.stage && (phase === 'training' || phase === 'rest' || value !== undefined)) this.done++;
    const next = this.done >= this.current.ticks && this.later.shift();
    if (next) [this.current, this.done] = [next, 0];
  }
}
