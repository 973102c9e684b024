import type { PauseReason } from './gate.ts';
import type { Inhibit } from './plan.ts';
import type { Culprits } from './referee.ts';
import { ticksIn } from './tick.ts';

/** Long enough to read two lines, or to hear them from a screen reader. */
const READING_TICKS = ticksIn(3);
/** An inhibit band comes and goes many times a minute. It is worth words once it has held the reward back this long. */
const INHIBITED_TICKS = ticksIn(2);

/** What the words on screen are about. */
export interface Topic {
  readonly pause?: PauseReason;
  readonly culprits?: Culprits;
  readonly inhibit?: Inhibit;
}

/** Keeps each topic up for long enough to read. The sun and the sound do not wait for it. */
export class Caption {
  topic: Topic = {};
  private shownTicks = Infinity;
  private inhibitedTicks = 0;

  /** Call it at each tick. */
  follow(pause: PauseReason | undefined, culprits: Culprits, inhibit: Inhibit | undefined): void {
    this.inhibitedTicks = inhibit ? this.inhibitedTicks + 1 : 0;
    const next = pause ? { pause, culprits } : this.inhibitedTicks >= INHIBITED_TICKS ? { inhibit } : {};
    if (++this.shownTicks < READING_TICKS || JSON.stringify(next) === JSON.stringify(this.topic)) return;
    this.topic = next;
    this.shownTicks = 0;
  }

  /** Call it when other words have been in the way. */
  clear(): void {
    this.topic = {};
    this.shownTicks = Infinity;
  }
}
