// Nothing here is flagged by the headband unless the test says so: these are the app's own limits.

import { describe, expect, test } from 'vitest';
import { type Plan, PROGRAMS } from '../../src/training/plan.ts';
import { Trainer } from '../../src/training/trainer.ts';
import { tensionAdvice } from '../../src/ui/guidance.ts';
import { blocksOf, mean, MONTAGE, noise, PLAN, RATE, sine, type Source, wearer } from '../support/signals.ts';

const THETA_BETA: Plan = { ...PLAN, goal: PROGRAMS.thetaBeta.goal, channels: ['Fp1', 'Fp2'] };
const resting = wearer((t) => 12 + 5 * sine(0.13, t));
const muscle: Source = (t, c) => noise(t + 1000, c);

function run(plan: Plan, source: Source, seconds: number, flags = {}) {
  const trainer = new Trainer(plan, MONTAGE);
  const ticks = [...blocksOf(source, 0, seconds * RATE, 50)].flatMap((block) => trainer.push({ ...block, ...flags }));
  const share = (key: 'rewarded' | 'pause', from: number, to = seconds) =>
    mean(ticks.filter(({ at }) => at >= from * RATE && at < to * RATE).map((tick) => Number(Boolean(tick[key]))));
  return { trainer, share };
}

describe('tension earns nothing', () => {
  test.each([
    ['theta/beta', THETA_BETA],
    ['alpha, which is trained elsewhere', PLAN],
  ])('however long it is held, in %s, and feedback returns when it ends', (_, plan) => {
    const { share } = run(plan, (t, c) => resting(t, c) + (c < 2 && t > 20 && t < 120 ? 36 : 0) * muscle(t, c), 140);
    expect([share('rewarded', 20.2, 120), share('pause', 20.6, 120), share('pause', 123)]).toEqual([0, 1, 0]);
  });

  test('when it creeps in over minutes, and the wearer is told where', () => {
    const { trainer, share } = run(
      THETA_BETA,
      (t, c) => resting(t, c) + (c < 2 ? Math.max(0, t - 20) / 6 : 0) * muscle(t, c),
      200,
    );
    expect([share('pause', 3, 40), share('rewarded', 120)]).toEqual([0, 0]);
    expect(tensionAdvice(trainer.culprits.tense)).toBe('Let your forehead go soft.');
  });

  test('nor becomes the norm by beginning within the baseline', () => {
    const { trainer } = run(
      { ...THETA_BETA, baselineSeconds: 30 },
      (t, c) => resting(t, c) + (t > 15 ? 25 : 0) * muscle(t, c),
      120,
    );
    expect([trainer.position.stage, trainer.pause]).toEqual(['baseline', 'muscle']);
  });
});

test.each([60, 150, 290])('electrode steps of %d µV earn nothing', (microvolts) => {
  const { share } = run(PLAN, (t, c) => resting(t, c) + (t > 20 ? microvolts * (Math.floor(t / 0.6) % 2) : 0), 40);
  expect(share('rewarded', 20.2)).toBe(0);
});

test('the limits follow the wearer: the swing that pauses a quiet one is ordinary for another', () => {
  const paused = (usual: number) =>
    run(PLAN, (t, c) => resting(t, c) + (t > 20 ? 60 : usual) * sine(2, t), 30).share('pause', 21);
  expect([paused(5), paused(40)]).toEqual([1, 0]);
});

describe('nothing is paused', () => {
  test.each<[string, Plan, Source]>([
    ['by five times the alpha', PLAN, wearer((t) => (t < 20 ? 12 : 60))],
    [
      'by noise on one electrode that is not trained',
      PLAN,
      (t, c) => resting(t, c) + (c === 0 && t > 20 ? 80 : 0) * muscle(t, c),
    ],
    ['by a millivolt of the other mains, fading in', PLAN, (t, c) => resting(t, c) + 25 * t * sine(60.2, t)],
    [
      'by the trained band itself, where it lies among the muscle’s',
      { ...PLAN, goal: { band: { lowHz: 36, highHz: 42 }, direction: 'up' } },
      (t, c) => resting(t, c) + (t > 20 ? 15 : 3) * sine(39, t),
    ],
  ])('%s', (_, plan, source) => {
    expect(run(plan, source, 40).share('pause', 3)).toBe(0);
  });

  test('by flags that loud mains has raised, though muscle under it still pauses', () => {
    const source: Source = (t, c) => resting(t, c) + 600 * sine(50, t) + (t > 30 ? 30 : 0) * muscle(t, c);
    const { share } = run(PLAN, source, 40, { muscle: true, movement: true });
    expect([share('pause', 3, 30), share('pause', 30.2)]).toEqual([0, 1]);
  });
});

test('a gap under loud mains is a gap to its end, and is not taken for tension', () => {
  const source: Source = (t, c) => resting(t, c) + 600 * sine(50, t);
  const trainer = new Trainer(PLAN, MONTAGE);
  const blocks = [...blocksOf(source, 0, 20 * RATE + 30), ...blocksOf(source, 20 * RATE + 43, 25 * RATE)];
  const pauses = blocks
    .flatMap((block) => trainer.push(block))
    .flatMap(({ at, pause }) => (at > 3 * RATE && pause ? [pause] : []));
  expect(pauses).toEqual(Array(5).fill('gap'));
});

test.each([
  [['T7', 'Fp1', 'T8'], 'Let your jaw and forehead go soft.'],
  [['O2'], 'Let your neck go soft.'],
  [['EXG 1'], 'Let your jaw and forehead go soft.'],
])('tension at %j is put into words', (sites, advice) => {
  expect(tensionAdvice(sites)).toBe(advice);
});
