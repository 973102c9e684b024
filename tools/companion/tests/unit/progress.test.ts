import { expect, test } from 'vitest';
import { changeOf } from '../../src/history/change.ts';
import { courses } from '../../src/history/progress.ts';
import type { SessionRecord } from '../../src/history/records.ts';
import { summarize } from '../../src/history/summarize.ts';
import { type Plan, PROGRAMS } from '../../src/training/plan.ts';
import type { Tick } from '../../src/training/tick.ts';
import { changeRange, changeText } from '../../src/ui/format.ts';
import { ticksAt } from '../support/course.ts';
import { blockOf, chunkOf, logOf, noise, PLAN, RECORD } from '../support/signals.ts';

async function sessionOf(ticks: Tick[], plan: Partial<Plan> = {}, about: Partial<SessionRecord> = {}): Promise<SessionRecord> {
  const record = { ...RECORD, ...about, plan: { ...PLAN, ...plan } };
  return { ...record, summary: await summarize(record, logOf([chunkOf(blockOf(noise, 0, 1), { ticks })])) };
}

test.each([
  ['alpha', 16, 0, '60% better'],
  ['alpha', 6, 0, '40% worse'],
  ['thetaBeta', 4, 0, '60% better'],
  ['thetaBeta', 22, 0, '120% worse'],
  ['alpha', 11.5, 0, 'No clear change'],
  ['thetaBeta', 7, 0, 'No clear change'],
  ['alpha', 16, 0.5, 'No clear change'],
] as const)('%s going from 10 to %d, with a scatter of %d, reads “%s”', async (program, value, scatter, text) => {
  expect(changeText(changeOf(await sessionOf(ticksAt(10, value, scatter), { goal: PROGRAMS[program].goal })))).toBe(text);
});

test('a steady baseline proves little in a wearer whose rhythm comes and goes by the minute', async () => {
  const { summary } = await sessionOf(ticksAt(10, 15));
  const verdict = (swing: number) => {
    const intervals = Array.from({ length: 132 }, (_, i) => ({
      phase: i < 12 ? ('baseline' as const) : ('training' as const),
      startSeconds: 5 * i,
      rewardedSeconds: 0,
      value: i < 12 ? 10 : 15 * swing ** (Math.floor(i / 12) % 2 ? 1 : -1),
      seconds: 5,
      pausedSeconds: 0,
    }));
    return changeOf({ plan: PLAN, summary: summary && { ...summary, intervals } })?.verdict;
  };
  expect([verdict(1), verdict(1.5)]).toEqual(['better', 'unclear']);
});

test('a change comes with its range, and a few seconds of training give none', async () => {
  const change = changeOf(await sessionOf(ticksAt(10, 11)));
  expect(change && changeRange(change)).toMatch(/^\+10% from the baseline\. Allowing for chance, −\d+% to \+\d+%\.$/);
  expect(changeText(changeOf(await sessionOf(ticksAt(10, 99).slice(0, 200))))).toBe('Too short to tell');
});

test('a course has the levels of like sessions, oldest first', async () => {
  const same = ticksAt(10, 11);
  const newestFirst = await Promise.all([
    sessionOf(ticksAt(30, 16), { channels: ['O2', 'O1'] }, { id: 'newest' }),
    sessionOf(same, { sham: true }, { id: 'sham' }),
    sessionOf(same, { sham: true }, { id: 'concealed', concealed: true }),
    sessionOf(same, { eyes: 'closed' }, { id: 'closed' }),
    sessionOf(same, { channels: ['O1'] }, { id: 'other electrodes' }),
    sessionOf(same, {}, { id: 'other person', participant: 'P2' }),
    sessionOf(same, {}, { id: 'film', medium: 'video' }),
    sessionOf(
      same.map((tick) => ({ ...tick, overruled: { unfit: [], gaze: true } })),
      {},
      { id: 'regardless' },
    ),
    sessionOf(same.slice(0, 150), {}, { id: 'never trained' }),
    sessionOf(same, {}, { id: 'oldest' }),
  ]);
  const all = courses(newestFirst);
  expect(all.map((course) => course.map(({ record }) => record.id))).toEqual([
    ['oldest', 'concealed', 'newest'],
    ['closed'],
    ['other electrodes'],
    ['other person'],
    ['film'],
  ]);
  expect(all[0]?.map(({ baseline, training }) => [baseline, training].map(Math.round))).toEqual([
    [10, 11],
    [10, 11],
    [30, 16],
  ]);
});
