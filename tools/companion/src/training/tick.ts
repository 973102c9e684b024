import type { Shed } from '../signal/block.ts';
import type { PauseReason } from './gate.ts';

export const TICK_SECONDS = 0.2;

export const ticksIn = (seconds: number) => Math.round(seconds / TICK_SECONDS);

/** In a break, which the practitioner calls, the recording goes on and every clock stands still. */
export const PHASES = ['baseline', 'training', 'closing', 'break'] as const;
export type Phase = (typeof PHASES)[number];

/** µV RMS over one tick, for each channel of the montage; 0 for one that is off, railed or flat. */
export interface Levels {
  readonly slow: readonly number[];
  readonly muscle: readonly number[];
}

/** One step of a session, as stored. A paused tick has no value, and only a training tick has a threshold. */
export interface Tick {
  readonly at: number;
  readonly phase: Phase;
  readonly pause?: PauseReason;
  readonly value?: number;
  readonly threshold?: number;
  /** What the wearer was given; in a sham session it has nothing to do with the value. */
  readonly rewarded?: boolean;
  readonly inhibited?: boolean;
  readonly shed?: Shed;
  /** In the ticks that the wearer's limits are taken from. */
  readonly levels?: Levels;
  /** Each inhibit band's amplitude, in the baseline. */
  readonly inhibits?: readonly number[];
}
