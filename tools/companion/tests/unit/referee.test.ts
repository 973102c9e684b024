// A made-up head of eight electrodes, and what is no EEG or no brain's doing on it.

import { describe, expect, test } from 'vitest';
import type { Block } from '../../src/signal/block.ts';
import { FitCheck } from '../../src/signal/fitCheck.ts';
import { Caption } from '../../src/training/caption.ts';
import { type Plan, type ProgramId, PROGRAMS, suggestedChannels } from '../../src/training/plan.ts';
import { Trainer } from '../../src/training/trainer.ts';
import { crackle, flutter, jawThenFrown, lookingAbout, loosening, muscle, ONSET_SECONDS, tapping } from '../support/cheats.ts';
import { blockOf, mean, MONTAGE, noise, PLAN, RATE, sine, type Source } from '../support/signals.ts';

const HEAD = { ...MONTAGE, names: 'Fp1 Fp2 F7 F8 T3 T4 O1 O2'.split(' ') };
const END_SECONDS = ONSET_SECONDS + 30;

const alphaAt = (t: number, c: number) => (c >= 6 ? 1 : 0.4) * (8 + 2 * sine(0.23, t)) * sine(10, t);
/** Slow waves that the whole head shares, some of each electrode's own, and alpha at the back. */
const brain: Source = (t, c) => 30_000 + 6 * crackle(149 - t, 0) + 4 * crackle(149 - t, c) + 3 * noise(t, c) + alphaAt(t, c);

const blocksOn = (source: Source, seconds: number) =>
  Array.from({ length: 5 * seconds }, (_, i) => blockOf(source, 50 * i, 50, {}, HEAD));

function planOf(program: ProgramId, changes: Partial<Plan> = {}): Plan {
  const { goal } = PROGRAMS[program];
  return { ...PLAN, program, goal, channels: suggestedChannels(program, HEAD.names), baselineSeconds: 30, ...changes };
}

function run(plan: Plan, added: Source, traits: (seconds: number) => Partial<Block> = () => ({})) {
  const trainer = new Trainer(plan, HEAD);
  const ticks = blocksOn((t, c) => brain(t, c) + added(t, c), END_SECONDS).flatMap((block) =>
    trainer.push({ ...block, ...traits(block.at / RATE) }),
  );
  const paused = (from: number, to = END_SECONDS) =>
    mean(ticks.filter(({ at }) => at >= from * RATE && at < to * RATE).map(({ pause }) => Number(pause !== undefined)));
  return { trainer, ticks, paused };
}

describe('an electrode is judged by itself', () => {
  const judged = (source: Source) => {
    const check = new FitCheck(HEAD);
    for (const block of blocksOn(source, 6)) check.push(block);
    return check.unfit.value?.map(({ name, fault }) => `${name} ${fault}`);
  };
  const probe = (t: number) => (Math.round(t * RATE) % 8 < 4 ? 1200 : -1200);

  test.each<[string, Source]>([
    ['faint', (t) => 300 * sine(50, t)],
    ['mains', (t, c) => brain(t, c) + 3000 * sine(60, t)],
    ['large', (t, c) => 150 * crackle(t, c)],
    ['muscle', (t, c) => brain(t, c) + 25 * muscle(t, c)],
    ['noise', (t, c) => 10 * noise(t, c) + 100 * sine(50, t)],
  ])('%s, with the impedance probe on or off', (fault, spoilt) => {
    const source: Source = (t, c) => (c === 6 ? spoilt : brain)(t, c);
    expect([judged(source), judged((t, c) => source(t, c) + probe(t))]).toEqual([[`O1 ${fault}`], [`O1 ${fault}`]]);
  });

  test('noise with the size and slope of EEG is told by no two electrodes sharing it', () => {
    expect(judged((t, c) => 12 * crackle(t, c))).toEqual(HEAD.names.map((name) => `${name} noise`));
  });

  test('a millivolt of mains everywhere, and blinks, are no fault', () => {
    expect(judged((t, c) => brain(t, c) + 1400 * sine(50, t) + (c < 2 && t % 3 < 0.3 ? 300 * sine(1 / 0.6, t % 3) : 0))).toEqual(
      [],
    );
  });
});

test('junk gets no baseline, unless a practitioner goes on regardless, which the log says and a reload remembers', () => {
  const { trainer, ticks } = run(planOf('alpha'), (t, c) => (c === 7 ? 150 * crackle(t, c) : 0));
  expect([trainer.position.stage, trainer.pause]).toEqual(['baseline', 'unfit']);
  trainer.goOnRegardless();
  const junk = blocksOn((t, c) => brain(t, c) + (c === 7 ? 150 * crackle(t, c) : 0), 40);
  ticks.push(...junk.slice(0, 50).flatMap((block) => trainer.push(block)));
  expect(ticks.at(-1)).toMatchObject({
    value: expect.any(Number) as number,
    overruled: { unfit: [{ name: 'O2', fault: 'large' }] },
  });

  const resumed = new Trainer(planOf('alpha'), HEAD);
  for (const tick of ticks) resumed.count(tick);
  for (const block of junk) resumed.push(block);
  expect(resumed.position.stage).toBe('training');
});

test.each(['alpha', 'thetaBeta', 'smr', 'alphaTheta'] as const)('sitting still pauses little of %s', (program) => {
  expect(run(planOf(program), () => 0).paused(3)).toBeLessThan(0.05);
});

test.each<[string, ProgramId, Source, string]>([
  ['tapping three times a second', 'smr', tapping([4], 3, 40), 'disturbed'],
  ['tapping both electrodes', 'alpha', tapping([6, 7], 5, 40), 'disturbed'],
  ['an electrode that works loose', 'alpha', loosening(6, 12), 'disturbed'],
  ['eyelid flutter', 'thetaBeta', flutter(20), 'flutter'],
  ['a frown after a baseline with a tense jaw', 'thetaBeta', jawThenFrown(8, 4), 'muscle'],
])('%s pauses %s', (_, program, cheat, reason) => {
  const { trainer, paused } = run(planOf(program), cheat);
  expect(trainer.pause).toBe(reason);
  expect(paused(ONSET_SECONDS + 15)).toBeGreaterThan(0.7);
});

test.each<[string, Source, string]>([
  ['a still gaze', lookingAbout(60, 0.6), 'gaze'],
  ['a soft jaw', jawThenFrown(25, 0), 'unfit'],
])('the baseline waits for %s', (_, spoiler, reason) => {
  const { ticks, paused } = run(planOf('thetaBeta'), spoiler);
  expect(ticks.at(250)).toMatchObject({ phase: 'baseline', pause: reason });
  expect(paused(5, ONSET_SECONDS)).toBeGreaterThan(0.9);
  expect(paused(ONSET_SECONDS + 10)).toBeLessThan(0.1);
});

test.each([
  ['ends the blinks is closed eyes', 'open', ONSET_SECONDS, 1],
  ['comes with blinks is earned', 'open', Infinity, 0],
  ['comes with eyes that are meant to be closed is earned', 'closed', ONSET_SECONDS, 0],
] as const)('three times the alpha that %s', (_, eyes, lastBlink, share) => {
  const tripled: Source = (t, c) => (t > ONSET_SECONDS ? 2 * alphaAt(t, c) : 0);
  const { paused } = run(planOf('alpha', { eyes }), tripled, (t) => ({ blinked: t % 4 === 0 && t <= lastBlink }));
  expect(paused(ONSET_SECONDS + 8)).toBe(share);
});

test('words stay for three seconds, and a passing inhibit gets none', () => {
  const caption = new Caption();
  const culprits = { dead: [], flat: [], tense: [], unfit: [], disturbed: [] };
  const inhibit = { band: { lowHz: 4, highHz: 8 }, limit: 1.5 };
  const topics = (ticks: number, follow: (tick: number) => void) =>
    Array.from({ length: ticks }, (_, tick) => (follow(tick), caption.topic.pause ?? (caption.topic.inhibit ? 'inhibit' : '')));
  expect(new Set(topics(50, (tick) => caption.follow(undefined, culprits, tick % 8 < 5 ? inhibit : undefined)))).toEqual(
    new Set(['']),
  );
  expect(topics(16, (tick) => caption.follow(tick === 0 ? 'muscle' : undefined, culprits, undefined))).toEqual([
    ...Array<string>(15).fill('muscle'),
    '',
  ]);
  expect(topics(15, () => caption.follow(undefined, culprits, inhibit)).slice(-2)).toEqual(['', 'inhibit']);
});
