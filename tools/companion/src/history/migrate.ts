import { PLAIN } from '../training/plan.ts';
import type { SessionRecord } from './records.ts';

/** A session as version 1 stored it. Its chunks and its summary are valid in version 2 as they are. */
export interface SessionRecordV1 extends Omit<SessionRecord, 'recordedBy' | 'participant' | 'notes' | 'plan'> {
  readonly plan: Omit<SessionRecord['plan'], keyof typeof PLAIN | 'eyes'>;
}

export const fromVersion1 = (old: SessionRecordV1): SessionRecord => ({
  ...old,
  recordedBy: 1,
  participant: '',
  notes: '',
  plan: { ...old.plan, ...PLAIN, eyes: 'unknown' },
});
