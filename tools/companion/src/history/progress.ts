import { allocationOf, type SessionRecord } from './records.ts';

/** A session with both of its levels. */
export interface Step {
  readonly record: SessionRecord;
  readonly baseline: number;
  readonly training: number;
}

/** Levels can be compared only where all of this is the same. A film to watch lowers alpha by itself. */
function likenessOf({ participant, plan, cleaning, medium, origin }: SessionRecord): string {
  const { program, goal, eyes, channels } = plan;
  const bands = [goal.band, goal.over].map((band) => [band?.lowHz, band?.highHz]);
  const setting = [eyes, cleaning, medium === 'video', origin?.simulated === true];
  return JSON.stringify([participant, program, bands, goal.direction, channels.toSorted(), setting]);
}

/**
 * Like sessions, oldest first in each course. The course of the newest session comes first. A sham session is no training
 * and belongs to none, but only once it is revealed: its absence would give it away. Nor does one that may not be EEG.
 */
export function courses(newestFirst: readonly SessionRecord[]): Step[][] {
  const byLikeness = new Map<string, Step[]>();
  for (const record of newestFirst) {
    const { baselineValue: baseline, trainingValue: training, overruled } = record.summary ?? {};
    if (allocationOf(record) === 'sham' || overruled || !baseline || !training) continue;
    const likeness = likenessOf(record);
    byLikeness.set(likeness, [{ record, baseline, training }, ...(byLikeness.get(likeness) ?? [])]);
  }
  return [...byLikeness.values()];
}
