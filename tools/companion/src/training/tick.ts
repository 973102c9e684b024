import type { Shed } from '../signal/block.ts';
import type { Unfit } from '../signal/quality.ts';
import type { PauseReason } from './gate.ts';

export const TICK_SECONDS = 0.2;

export const ticksIn = (seconds: number) => Math.round(seconds / TICK_SECONDS);

/** A rest is planned, between two blocks. In a break, which someone calls, every clock stands still. Both are recorded. */
export const PHASES = ['baseline', 'training', 'rest', 'closing', 'break'] as const;
export type Phase = (typeof PHASES)[number];

/** µV RMS over one tick, for each channel of the montage; 0 for one that is off, railed or flat. */
export interface Levels {
  readonly slow: readonly number[];
  readonly muscle: readonly number[];
}

/** The same over the last second, in alpha and on either side of it and of the trained band. */
export interface BandLevels {
  readonly below: readonly number[];
  readonly alpha: readonly number[];
  readonly above: readonly number[];
}

/** What would have paused the session, had a practitioner not gone on regardless. */
export interface Overruled {
  readonly unfit: readonly Unfit[];
  readonly gaze: boolean;
}

/** One step of a session, as stored. A paused tick has no value, and only a training tick has a threshold. */
export interface Tick {
  readonly at: number;
  readonly phase: Phase;
  readonly pause?: PauseReason;
  readonly value?: number;
  readonly threshold?: number;
  /** The factor by which a practitioner has moved the threshold; absent if it is 1. */
  readonly moved?: number;
  /** What the wearer was given; in a sham session it has nothing to do with the value. */
  readonly rewarded?: boolean;
  readonly inhibited?: boolean;
  readonly shed?: Shed;
  readonly countInDoubt?: boolean;
  readonly overruled?: Overruled;
  /** These three are in the ticks that the wearer's limits are taken from. */
  readonly levels?: Levels;
  readonly bands?: BandLevels;
  readonly blinked?: boolean;
  /** Each inhibit band's amplitude, in the baseline. */
  readonly inhibits?: readonly number[];
}
