import type { SessionRecord } from './records.ts';
import { change } from './summarize.ts';

/** Training against that day's baseline, as a fraction that is positive when it went the way of the goal. */
export function gain({ plan, summary }: SessionRecord): number | undefined {
  const changed = summary && change(summary);
  return changed === undefined || plan.goal.direction === 'up' ? changed : -changed;
}

/**
 * The sessions that can be compared, oldest first in each course: one participant, goal and eye state. The course of the
 * newest session comes first. A sham session is no training, and belongs to none.
 */
export function courses(newestFirst: readonly SessionRecord[]): SessionRecord[][] {
  const byKey = new Map<string, SessionRecord[]>();
  for (const record of newestFirst) {
    const { program, goal, eyes, sham } = record.plan;
    if (sham || gain(record) === undefined) continue;
    const key = JSON.stringify([record.participant, program, goal.band.lowHz, goal.band.highHz, goal.direction, eyes]);
    byKey.set(key, [record, ...(byKey.get(key) ?? [])]);
  }
  return [...byKey.values()];
}
