// What the phone stores. Each version is pinned by a file in tests/fixtures: add fields, and change none.

import type { Montage, Shed, Span } from '../signal/block.ts';
import type { PauseReason } from '../training/gate.ts';
import type { Plan } from '../training/plan.ts';
import type { Overruled, Tick } from '../training/tick.ts';
import type { Origin } from './origin.ts';

export const VERSION = 3;
/** Characters. */
export const LONGEST_TEXT = { participant: 32, protocol: 40, marker: 80, notes: 4000 };

export const MEDIA = ['hum', 'surf', 'chimes', 'audio', 'video'] as const;
export type Medium = (typeof MEDIA)[number];

export interface SessionRecord {
  readonly id: string;
  /** The version that ran the session. The first measured over a longer time, and let lasting tension pass. */
  readonly recordedBy: 1 | 2 | 3;
  /** Milliseconds since 1970 at frame 0. */
  readonly startedAt: number;
  /** Minutes that the wearer's clock was ahead of UTC. */
  readonly utcOffsetMinutes: number;
  readonly device: string;
  /** Absent before version 3. */
  readonly origin?: Origin;
  readonly cleaning: boolean;
  readonly montage: Montage;
  readonly plan: Plan;
  /** While this is set, nothing shows whether the plan is a sham. Every session with the practitioner's tools begins so. */
  readonly concealed?: boolean;
  /** Whether a coin chose between sham and real, so that the practitioner did not know either. */
  readonly drawn?: boolean;
  /** What carried the feedback. Absent before version 3, which had only the hum. */
  readonly medium?: Medium;
  readonly participant: string;
  readonly notes: string;
  /** From a change at the electrode to half the change in the sound, without the phone's audio output. */
  readonly delaySeconds?: number;
  /** Electrodes that had no signal, and that the wearer chose to go on without. */
  readonly without?: readonly string[];
  /** Absent until the session has ended. */
  readonly summary?: Summary;
}

/** A piece of a session's log: consecutive frames, and whatever else was learned while they arrived. */
export interface Chunk {
  readonly session: string;
  readonly sequence: number;
  /** Frames since the session began. A chunk that starts later than the one before it ended follows a gap. */
  readonly at: number;
  /** Milliseconds since 1970 when the newest frame arrived. */
  readonly receivedAt: number;
  /** 24-bit little-endian codes, frame after frame. */
  readonly cleaned: Uint8Array;
  /** The same before cleaning; absent where nothing was subtracted. */
  readonly raw?: Uint8Array;
  readonly ticks: readonly Tick[];
  readonly blinks: readonly Span[];
  readonly markers?: readonly Marker[];
}

export interface Marker {
  readonly at: number;
  readonly text: string;
}

export interface Summary {
  readonly completed: boolean;
  /** From the first frame to the last, gaps included. */
  readonly seconds: number;
  readonly trainingSeconds: number;
  readonly rewardedSeconds: number;
  /** Within training. */
  readonly pausedSeconds: Partial<Record<PauseReason, number>>;
  /** Geometric means of the trained value. */
  readonly baselineValue?: number;
  readonly trainingValue?: number;
  readonly closingValue?: number;
  readonly blinks: number;
  readonly gaps: number;
  readonly lostFrames: number;
  readonly intervals: readonly Interval[];
  // The rest are absent where there was none.
  readonly inhibitedSeconds?: number;
  readonly breakSeconds?: number;
  readonly shedSeconds?: Partial<Record<Shed, number>>;
  readonly markers?: readonly Marker[];
  readonly overruled?: Overruled;
  /** Each time that a practitioner moved the threshold, and to what multiple of its own level. */
  readonly thresholdMoves?: readonly { readonly at: number; readonly factor: number }[];
  readonly countInDoubt?: boolean;
}

/** A few seconds of a session, for its plot and its table. */
export interface Interval {
  readonly startSeconds: number;
  readonly seconds: number;
  readonly phase: Tick['phase'];
  readonly value?: number;
  readonly threshold?: number;
  readonly rewardedSeconds: number;
  readonly pausedSeconds: number;
}

/** All that may be told of a session's feedback. Only this should read whether a stored plan is a sham. */
export const allocationOf = ({ concealed, plan }: SessionRecord) => (concealed ? 'concealed' : plan.sham ? 'sham' : 'real');

export const SAMPLE_BYTES = 3;

export const framesIn = (chunk: Pick<Chunk, 'cleaned'>, montage: Montage) =>
  chunk.cleaned.length / (SAMPLE_BYTES * montage.names.length);

export function packCodes(codes: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(codes.length * SAMPLE_BYTES);
  codes.forEach((code, i) => {
    for (let byte = 0; byte < SAMPLE_BYTES; byte++) bytes[i * SAMPLE_BYTES + byte] = code >> (8 * byte);
  });
  return bytes;
}
