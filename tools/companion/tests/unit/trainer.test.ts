import { describe, expect, test } from 'vitest';
import type { Block } from '../../src/signal/block.ts';
import { WINDOW_FRAMES } from '../../src/signal/spectrum.ts';
import { DWELL_SECONDS, planProblem, planWithout, PROGRAMS, suggestedChannels } from '../../src/training/plan.ts';
import type { Tick } from '../../src/training/tick.ts';
import { Trainer } from '../../src/training/trainer.ts';
import { blockOf, blocksOf, mean, MONTAGE, noise, PLAN, RATE, sine, type Source, wearer } from '../support/signals.ts';

const run = (trainer: Trainer, blocks: Iterable<Block>) => [...blocks].flatMap((block) => trainer.push(block));
const rewardRate = (ticks: Tick[]) => mean(ticks.filter((tick) => tick.threshold).map((tick) => Number(tick.rewarded)));
const waxing = wearer((t) => 15 + 8 * sine(0.13, t) + 5 * sine(0.31, t));

describe('the threshold', () => {
  test.each([0.3, 0.6, 0.8])('rewards %d of the time when asked to', (targetRate) => {
    const ticks = run(new Trainer({ ...PLAN, targetRate }, MONTAGE), blocksOf(waxing, 0, 300 * RATE, 250));
    expect(Math.abs(rewardRate(ticks) - targetRate)).toBeLessThan(0.04);
  });

  test.each(['baseline', 20] as const)('that is fixed at %s goes on paying for a lasting gain', (threshold) => {
    const source = wearer((t) => (t < 40 ? 1 : 4) * (15 + 6 * sine(0.13, t)));
    const ticks = run(new Trainer({ ...PLAN, threshold }, MONTAGE), blocksOf(source, 0, 160 * RATE, 250));
    expect(new Set(ticks.map((tick) => tick.threshold)).size).toBe(2);
    expect(rewardRate(ticks.filter(({ at }) => at < 40 * RATE))).toBeLessThan(threshold === 20 ? 0.01 : 0.7);
    expect(rewardRate(ticks.filter(({ at }) => at > 42 * RATE))).toBe(1);
  });

  test('pays for a lasting gain at once, and has caught up a minute later', () => {
    const source = wearer((t) => (t < 100 ? 1 : 4) * (15 + 6 * sine(0.13, t)));
    const ticks = run(new Trainer(PLAN, MONTAGE), blocksOf(source, 0, 260 * RATE, 250));
    expect(rewardRate(ticks.filter(({ at }) => at > 102 * RATE && at < 120 * RATE))).toBe(1);
    expect(rewardRate(ticks.filter(({ at }) => at > 165 * RATE))).toBeCloseTo(0.6, 1);
  });
});

describe('each program rewards its own goal', () => {
  const inGoal = (seconds: number) => Math.floor(seconds / 10) % 2 === 0;
  const rhythm =
    (hz: number, when: boolean): Source =>
    (t, c) =>
      (inGoal(t) === when ? 15 : 3) * sine(hz, t) + 12 * noise(t, c);

  test.each([
    ['alpha up', PROGRAMS.alpha.goal, rhythm(10, true)],
    ['theta down', PROGRAMS.thetaBeta.goal, rhythm(6, false)],
    ['beta up, which lowers theta/beta', PROGRAMS.thetaBeta.goal, rhythm(17, true)],
    ['SMR up', PROGRAMS.smr.goal, rhythm(13.5, true)],
    ['theta over alpha', PROGRAMS.alphaTheta.goal, (t: number, c: number) => rhythm(6, true)(t, c) + 10 * sine(10, t)],
    ['22–30 Hz down', { band: { lowHz: 22, highHz: 30 }, direction: 'down' }, rhythm(26, false)],
  ] as const)('%s', (_, goal, source) => {
    const ticks = run(
      new Trainer({ ...PLAN, goal, baselineSeconds: 20, targetRate: 0.5 }, MONTAGE),
      blocksOf(source, 0, 160 * RATE, 250),
    );
    const settled = ticks.filter(({ at }) => (at / RATE) % 10 > 2);
    expect(rewardRate(settled.filter(({ at }) => inGoal(at / RATE)))).toBeGreaterThan(0.9);
    expect(rewardRate(settled.filter(({ at }) => !inGoal(at / RATE)))).toBeLessThan(0.1);
  });
});

describe('no false reward', () => {
  const NOW = 20 * RATE;
  /** Strong alpha sets the threshold, and weak alpha follows. So from NOW on any reward is false. */
  const fading = wearer((t) => (t < 14 ? 20 : 4));
  function primed(): Trainer {
    const trainer = new Trainer({ ...PLAN, targetRate: 0.3 }, MONTAGE);
    expect(run(trainer, blocksOf(fading, 0, NOW)).at(-1)).toMatchObject({ phase: 'training', rewarded: false });
    return trainer;
  }
  function expectPauseThenNoReward(ticks: Tick[], pause: string, until: number): void {
    expect(new Set(ticks.filter(({ at }) => at < until).map((tick) => tick.pause))).toEqual(new Set([pause]));
    expect(ticks.filter((tick) => tick.rewarded)).toEqual([]);
    expect(ticks.at(-1)?.value).toBeLessThan(4.5);
  }

  test.each([7, 250, 65_536])('after %d frames lost on a drifting 50 mV offset', (lost) => {
    const steep: Source = (t, c) => fading(t, c) + 100 * (t - NOW / RATE);
    const ticks = run(primed(), blocksOf(steep, NOW + lost, NOW + lost + 4 * RATE));
    expectPauseThenNoReward(ticks, 'gap', NOW + lost + WINDOW_FRAMES - 1);
  });

  test.each([1, 3, 6])('nor any pause, after %d frames lost on that offset under a millivolt of mains', (lost) => {
    const humming: Source = (t, c) => fading(t, c) + 100 * t + 1000 * sine(49.4, t) + 60 * sine(2 * 49.4, t);
    const whole = run(new Trainer(PLAN, MONTAGE), blocksOf(humming, 0, NOW + 4 * RATE)).filter(({ at }) => at > NOW);
    const blocks = [...blocksOf(humming, 0, NOW), ...blocksOf(humming, NOW + lost, NOW + 4 * RATE)];
    const ticks = run(new Trainer(PLAN, MONTAGE), blocks).filter(({ at }) => at > NOW);
    expect(ticks.filter(({ pause }) => pause)).toEqual([]);
    ticks.forEach(({ value = NaN }, i) => expect(Math.abs(value - (whole[i]?.value ?? NaN))).toBeLessThan(0.5));
  });

  test.each([
    ['a first sample at +150 mV', (t: number) => 150_000 + 20 * sine(10, t)],
    ['a first sample at −150 mV', (t: number) => -150_000 + 20 * sine(10, t)],
    ['a first row of zeros', (t: number) => (t === 0 ? 0 : 150_000 + 20 * sine(10, t))],
    ['an offset that settles from 150 mV', (t: number) => 150_000 * Math.exp(-t / 0.7) + 20 * sine(10, t)],
  ])('while settling from %s', (_, source) => {
    // A resumed session is the hard case: it is in training from its first sample, against a threshold that 20 µV misses.
    const trainer = new Trainer(PLAN, MONTAGE);
    for (let at = 0; at < 300; at++) trainer.count({ at, phase: 'baseline', value: 15 });
    const ticks = run(trainer, blocksOf(source, 0, 12 * RATE));
    expect(ticks.filter(({ at, pause }) => at < 2 * RATE && pause !== 'settling')).toEqual([]);
    expect(ticks.filter((tick) => tick.rewarded)).toEqual([]);
    expect(ticks.at(-1)?.value).toBeCloseTo(20 / Math.SQRT2, 0);
  });

  test.each([
    ['muscle', { muscle: true }],
    ['movement', { movement: true }],
    ['settling', { settling: true }],
    ['contact', { badChannels: 0b0100 }],
  ])('while the headband flags %s, or while that is in the window', (pause, traits) => {
    const burst = blockOf((t, c) => fading(t, c) + 30 * sine(10, t), NOW, RATE, traits);
    const ticks = run(primed(), [burst, ...blocksOf(fading, NOW + RATE, NOW + 5 * RATE)]);
    expectPauseThenNoReward(ticks, pause, NOW + RATE + WINDOW_FRAMES - 1);
  });

  test('from an electrode pop that the headband does not flag', () => {
    const ticks = run(
      primed(),
      blocksOf((t, c) => fading(t, c) + 2000, NOW, NOW + 5 * RATE),
    );
    expect(ticks.filter(({ at, pause }) => at < NOW + WINDOW_FRAMES && !pause)).toEqual([]);
    expect(ticks.filter((tick) => tick.rewarded)).toEqual([]);
  });

  test('from a flat channel when the goal is down', () => {
    const trainer = new Trainer({ ...PLAN, goal: { ...PLAN.goal, direction: 'down' } }, MONTAGE);
    const ticks = run(
      trainer,
      blocksOf((t, c) => (c === 2 ? 0 : waxing(t, c)), 0, 30 * RATE),
    );
    expect(ticks.filter((tick) => !tick.pause)).toEqual([]);
    expect([ticks.at(-1)?.pause, trainer.culprits.flat]).toEqual(['contact', ['O1']]);
  });
});

test.each([
  [50, undefined],
  [3, 'gap'],
])('losing one frame in every %d ends with the pause: %s', (period, pause) => {
  const blocks = [...blocksOf(waxing, 0, 20 * RATE, 1)].filter(({ at }) => at < 5 * RATE || at % period !== 0);
  const ticks = run(new Trainer(PLAN, MONTAGE), blocks).filter(({ at }) => at > 6 * RATE);
  expect(new Set(ticks.map((tick) => tick.pause))).toEqual(new Set([pause]));
});

test.each([0.3, 0.6, 0.8])('a dwell time calms the reward on sheer noise, and keeps near a target of %d', (targetRate) => {
  const restless: Source = (t, c) => 12 * noise(t, c) + 6 * sine(6, t);
  const feedback = (dwellSeconds: number) => {
    const plan = { ...PLAN, goal: PROGRAMS.smr.goal, targetRate, dwellSeconds };
    const ticks = run(new Trainer(plan, MONTAGE), blocksOf(restless, 0, 133 * RATE, 250));
    return {
      rate: rewardRate(ticks),
      perMinute: ticks.filter(({ rewarded }, i) => rewarded && !ticks[i - 1]?.rewarded).length / 2,
    };
  };
  const [none, usual, long] = [feedback(0), feedback(DWELL_SECONDS), feedback(1)];
  expect(Math.abs(usual.rate - targetRate)).toBeLessThan(0.08);
  expect(usual.perMinute).toBeLessThan(0.75 * none.perMinute);
  expect(long.perMinute).toBeLessThanOrEqual(30);
});

test('blocks have rests between them, in which nothing is scored or paused', () => {
  const trainer = new Trainer({ ...PLAN, trainingSeconds: 10, blocks: { count: 3, restSeconds: 4 } }, MONTAGE);
  const blocks = [...blocksOf(waxing, 0, 60 * RATE, 50)];
  const ticks = blocks.flatMap((block) =>
    trainer.push({ ...block, muscle: trainer.position.stage === 'rest' && trainer.position.secondsLeft > 2 }),
  );
  const starts = ticks.flatMap(({ phase }, i) => (phase === ticks[i - 1]?.phase ? [] : [i]));
  expect(starts.slice(1).map((start, i) => `${ticks[start]?.phase} ${(starts[i + 2] ?? ticks.length) - start}`)).toEqual([
    'training 17',
    'rest 20',
    'training 16',
    'rest 20',
    'training 17',
  ]);
  expect(ticks.filter(({ phase, value, pause }) => phase === 'rest' && (value ?? pause))).toEqual([]);
});

test('a moved threshold changes what is rewarded, and outlives a reload', () => {
  const plan = { ...PLAN, threshold: 10 };
  const [trainer, steady] = [new Trainer(plan, MONTAGE), wearer(() => 18)];
  const before = run(trainer, blocksOf(steady, 0, 20 * RATE));
  trainer.moveThreshold(1.5);
  const after = run(trainer, blocksOf(steady, 20 * RATE, 25 * RATE));
  const resumed = new Trainer(plan, MONTAGE);
  for (const tick of [...before, ...after]) resumed.count(tick);
  expect([rewardRate(before), rewardRate(after), resumed.gauges.threshold]).toEqual([1, 0, 15]);
});

test('bad contact on an electrode that is not trained pauses nothing', () => {
  const trainer = new Trainer(PLAN, MONTAGE);
  expect(trainer.push(blockOf(waxing, 0, 4 * RATE, { badChannels: 0b0011 })).at(-1)?.pause).toBeUndefined();
});

test('the baseline waits for usable signal, and training ends on the frame', () => {
  const trainer = new Trainer({ ...PLAN, trainingSeconds: 5 }, MONTAGE);
  const ticks = run(trainer, [blockOf(waxing, 0, 20 * RATE, { muscle: true }), ...blocksOf(waxing, 20 * RATE, 60 * RATE)]);
  expect(ticks.filter(({ phase, pause }) => phase === 'baseline' && !pause)).toHaveLength(50);
  expect(ticks.filter(({ phase }) => phase === 'training')).toHaveLength(25);
  expect(trainer.finished).toBe(true);
});

test('blocks of 1, 7 and 250 frames give identical feedback', () => {
  const [one, ...others] = [1, 7, 250].map((size) => run(new Trainer(PLAN, MONTAGE), blocksOf(waxing, 0, 20 * RATE, size)));
  expect(one).toHaveLength(100);
  expect(others).toEqual([one, one]);
});

test('an inhibit band withholds the reward while it is strong, and pauses nothing', () => {
  const source: Source = (t, c) => wearer(() => (t < 13 ? 10 : 25))(t, c) + (t > 25 && t < 35 ? 9 : 2) * sine(18, t);
  const plan = { ...PLAN, threshold: 'baseline', inhibits: [{ band: { lowHz: 16, highHz: 20 }, limit: 2 }] } as const;
  const ticks = run(new Trainer(plan, MONTAGE), blocksOf(source, 0, 45 * RATE, 250));
  const during = (from: number, to: number) => ticks.filter(({ at }) => at > from * RATE && at < to * RATE);
  expect([during(15, 25), during(26, 35), during(36, 45)].map(rewardRate)).toEqual([1, 0, 1]);
  expect(during(26, 35).every(({ inhibited, pause }) => inhibited && !pause)).toBe(true);
});

test('sham rewards as often as asked whatever the wearer does, records the true value, and still pauses', () => {
  let draws = 0;
  const trainer = new Trainer({ ...PLAN, sham: true }, MONTAGE, () => noise(draws++ / RATE, 9));
  const strong = (t: number) => Math.floor(t / 5) % 2 === 0;
  const ticks = run(
    trainer,
    blocksOf(
      wearer((t) => (strong(t) ? 25 : 5)),
      0,
      300 * RATE,
      250,
    ),
  );
  for (const [wanted, amplitude] of [
    [true, 25],
    [false, 5],
  ] as const) {
    const some = ticks.filter(({ at, value }) => value && (at / RATE) % 5 > 1 && strong(at / RATE) === wanted);
    expect(Math.abs(rewardRate(some) - PLAN.targetRate)).toBeLessThan(0.1);
    expect(mean(some.map(({ value = 0 }) => value)) / (amplitude / Math.SQRT2)).toBeCloseTo(1, 0);
  }
  trainer.push(blockOf(waxing, 300 * RATE, 7, { badChannels: 0b1111 }));
  expect(trainer.response).toBeUndefined();
});

test('a break stops the clock, and a closing baseline follows training without feedback', () => {
  const trainer = new Trainer({ ...PLAN, trainingSeconds: 10, closingSeconds: 4 }, MONTAGE);
  const ticks = run(trainer, blocksOf(waxing, 0, 15 * RATE));
  trainer.onBreak = true;
  ticks.push(...run(trainer, blocksOf(waxing, 15 * RATE, 45 * RATE)));
  expect([trainer.response, trainer.finished, trainer.idleSeconds]).toEqual([undefined, false, 30]);
  trainer.onBreak = false;
  ticks.push(...run(trainer, blocksOf(waxing, 45 * RATE, 90 * RATE)));
  const of = (wanted: string) => ticks.filter(({ phase }) => phase === wanted);
  expect(['training', 'break', 'closing'].map((phase) => of(phase).length)).toEqual([50, 150, 20]);
  expect(of('closing').every(({ value, rewarded }) => value && !rewarded)).toBe(true);
});

test('a plan without its dead electrodes keeps the others, or takes the next best', () => {
  const names = ['Fp1', 'T3', 'O1', 'O2'];
  const left = (lost: string[]) => planWithout(PLAN, lost, names)?.channels;
  expect([left(['O1']), left(['O1', 'O2']), left(names)]).toEqual([['O2'], ['T3'], undefined]);
});

test('programs find their electrodes on any montage', () => {
  expect(suggestedChannels('smr', ['Fp1', 'T3', 'T4'])).toEqual(['T3', 'T4']);
  expect(suggestedChannels('smr', ['c3', 'T7'])).toEqual(['c3']);
  expect(suggestedChannels('alpha', ['A', 'B'])).toEqual(['A', 'B']);
});

test.each([
  [0, 10, /between 2 and 45/],
  [40, 60, /between 2 and 45/],
  [NaN, 10, /between 2 and 45/],
  [12, 8, /lower edge first/],
])('a band from %d to %d Hz is refused', (lowHz, highHz, cure) => {
  expect(planProblem({ ...PLAN, goal: { band: { lowHz, highHz }, direction: 'up' } })).toMatch(cure);
});
