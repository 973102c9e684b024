import { WINDOW_FRAMES } from '../signal/spectrum.ts';

/** Why the signal cannot be trusted, the most telling reason first. */
export const PAUSE_REASONS = [
  'contact',
  'gap',
  'settling',
  'unfit',
  'muscle',
  'movement',
  'disturbed',
  'gaze',
  'flutter',
  'closed',
] as const;
export type PauseReason = (typeof PAUSE_REASONS)[number];

/** Frames to wait after a cause ends: one window, so that no meter holds any of it, or two where the electrode must settle. */
const HOLD_FRAMES: Record<PauseReason, number> = {
  contact: 2 * WINDOW_FRAMES,
  gap: WINDOW_FRAMES,
  settling: 2 * WINDOW_FRAMES,
  muscle: WINDOW_FRAMES,
  movement: WINDOW_FRAMES,
  // These rest on several seconds, so their cause is long over by the time that they end.
  unfit: WINDOW_FRAMES / 2,
  disturbed: WINDOW_FRAMES / 2,
  gaze: WINDOW_FRAMES / 2,
  flutter: WINDOW_FRAMES / 2,
  closed: WINDOW_FRAMES / 2,
};

/** Keeps feedback shut while anything but EEG is in the window. Times are counts of frames received. */
export class Gate {
  private readonly shutUntil = new Map<PauseReason, number>();

  shut(reason: PauseReason, now: number): void {
    this.shutUntil.set(reason, now + HOLD_FRAMES[reason]);
  }

  reason(now: number): PauseReason | undefined {
    return PAUSE_REASONS.find((reason) => now < (this.shutUntil.get(reason) ?? 0));
  }
}
