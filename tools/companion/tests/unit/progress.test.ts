import { expect, test } from 'vitest';
import { courses, gain } from '../../src/history/progress.ts';
import type { SessionRecord } from '../../src/history/records.ts';
import { type Plan, PROGRAMS } from '../../src/training/plan.ts';
import { gainText } from '../../src/ui/format.ts';
import { version2 } from '../support/fixtures.ts';
import { PLAN, RECORD } from '../support/signals.ts';

const { summary } = version2().session;

const sessionOf = (id: string, trainingValue: number | undefined, plan: Partial<Plan> = {}): SessionRecord => ({
  ...RECORD,
  id,
  plan: { ...PLAN, ...plan },
  summary: summary && { ...summary, baselineValue: 10, trainingValue },
});

test.each([
  ['alpha', 12, '20% better'],
  ['alpha', 8, '20% worse'],
  ['thetaBeta', 8, '20% better'],
  ['thetaBeta', 12, '20% worse'],
  ['alpha', 9.99, 'no change'],
  ['thetaBeta', 10, 'no change'],
  ['alpha', undefined, '–'],
] as const)('%s going from 10 to %s reads “%s”', (program, value, text) => {
  expect(gainText(gain(sessionOf('a', value, { goal: PROGRAMS[program].goal })))).toBe(text);
});

test('a course holds only what can be compared, oldest first', () => {
  const newestFirst = [
    sessionOf('newest', 11),
    sessionOf('sham', 11, { sham: true }),
    sessionOf('closed', 11, { eyes: 'closed' }),
    { ...sessionOf('other person', 11), participant: 'P2' },
    sessionOf('never trained', undefined),
    sessionOf('oldest', 11),
  ];
  expect(courses(newestFirst).map((course) => course.map(({ id }) => id))).toEqual([
    ['oldest', 'newest'],
    ['closed'],
    ['other person'],
  ]);
});
