import { spawnSync } from 'node:child_process';
import { basename, dirname } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { type Streamed, streamOf } from '../../replay/firmware.ts';
import { bySecond, planFor, type Second, train } from '../../replay/replay.ts';
import { replayOf } from '../support/files.ts';
import { inRepository, need } from '../support/needs.ts';
import { mean, noise, RATE, sine, wearer } from '../support/signals.ts';

beforeEach((context) => need(context, 'tool'));

const replay = (folder: string, ...words: string[]) =>
  spawnSync('npm', ['--prefix', inRepository('tools/companion'), 'run', '--silent', 'replay', '--', ...words], {
    cwd: folder,
    encoding: 'utf8',
  });

const share = (seconds: Second[], key: 'rewarded' | 'paused', from: number, to: number) =>
  mean(seconds.slice(from, to).map((second) => Number(second[key])));

test('replay prints each second of a file named from anywhere, and goes on without a flat electrode', async () => {
  const resting = wearer((t) => (t < 45 ? 10 + 3 * sine(0.2, t) : 25));
  const source = await replayOf((t, c) => (c === 2 ? 0 : resting(t, c) + (t > 55 ? 40 * noise(t + 99, c) : 0)), 90);
  const path = source.replace('sim:', '');
  const { stdout, stderr, status } = replay(dirname(path), basename(path), '--program', 'alpha');
  const seconds = JSON.parse(stdout) as Second[];
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^No signal at O1.*\nTraining on O2 from 3\d\.\d s\.\n$/)]);
  expect(seconds.map(({ second }) => second)).toEqual([...Array(90).keys()]);
  expect([seconds[20], seconds[50], seconds[89]]).toEqual([
    { second: 20, rewarded: false, paused: false },
    { second: 50, rewarded: true, paused: false },
    { second: 89, rewarded: false, paused: true },
  ]);
});

test.each([
  [['a.bdf', '--program', 'gamma'], 2, /no program “gamma”.*alpha\|theta-beta\|smr/],
  [['missing.bdf', '--program', 'smr'], 1, /missing\.bdf/],
])('replay %j says what is wrong in one line', (words, code, cause) => {
  const { stdout, stderr, status } = replay(import.meta.dirname, ...words);
  expect([stdout, status, stderr.trim().split('\n')]).toEqual(['', code, [expect.stringMatching(cause)]]);
});

test('the shared cheats and junk earn no more than the same person sitting still', async (context) => {
  need(context, 'shared');
  const streamFrom = (name: string) => streamOf(`sim:${inRepository(`../shared/data/${name}.bdf`)}`);
  const still = await streamFrom('eyes-open/m5');
  for (const [name, program, most] of [
    ['tapping', 'smr', 1],
    ['glancing-baseline', 'thetaBeta', 1],
    ['no-brain', 'alpha', 0],
  ] as const) {
    const rewarded = (stream: Streamed) =>
      share(bySecond(train(planFor(program, stream.montage.names), stream).ticks, RATE), 'rewarded', 62, 92);
    expect(rewarded(still)).toBeGreaterThan(0.3);
    expect(rewarded(await streamFrom(`failing/${name}`))).toBeLessThanOrEqual(most * rewarded(still));
  }
});

test.for([
  ['failing/held-tension.bdf', [3, 40], [40, 150]],
  ['cyton/blinks-jaw-alpha.txt', [27, 75], [82, 89]],
] as const)('in %s no program pauses quiet EEG or rewards the artefacts', async ([name, quiet, spoilt], context) => {
  need(context, 'shared');
  const stream = await streamOf(`sim:${inRepository(`../shared/data/${name}`)}`);
  for (const program of ['alpha', 'thetaBeta', 'smr'] as const) {
    const seconds = bySecond(train(planFor(program, stream.montage.names), stream).ticks, RATE);
    expect(share(seconds, 'rewarded', 0, spoilt[0])).toBeGreaterThan(0);
    expect(share(seconds, 'paused', quiet[0], quiet[1])).toBeLessThan(0.1);
    expect(share(seconds, 'rewarded', spoilt[0], spoilt[1])).toBeLessThan(0.1);
  }
});
