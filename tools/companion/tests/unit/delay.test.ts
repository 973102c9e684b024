import { expect, test } from 'vitest';
import { feedbackDelaySeconds } from '../../src/training/delay.ts';
import { EnvelopeMeter } from '../../src/training/meter.ts';
import { DWELL_SECONDS, PROGRAMS } from '../../src/training/plan.ts';
import { Trainer } from '../../src/training/trainer.ts';
import { blocksOf, MONTAGE, noise, PLAN, RATE, sine } from '../support/signals.ts';

test.each(['alpha', 'smr', 'custom'] as const)('%s answers halfway within 0.33 s of frames, up and down', (program) => {
  const { goal } = PROGRAMS[program];
  const hz = (goal.band.lowHz + goal.band.highHz) / 2;
  const trainer = new Trainer({ ...PLAN, goal, dwellSeconds: DWELL_SECONDS, threshold: 15 / Math.SQRT2 }, MONTAGE);
  const turns: number[] = [];
  for (const block of blocksOf((t, c) => (t > 15 && t < 18 ? 20 : 10) * sine(hz, t) + 2 * noise(t, c), 0, 20 * RATE, 6)) {
    trainer.push(block);
    if ((trainer.response?.rewarded ?? false) !== (turns.length % 2 === 1)) turns.push((block.at + block.frames) / RATE);
  }
  const delays = turns.map((turn) => turn % 3);
  expect(delays).toHaveLength(2);
  for (const delay of delays) expect(Math.abs(delay - 0.3)).toBeLessThan(0.03);
  expect(feedbackDelaySeconds(goal, RATE, 40)).toBeLessThan(0.6);
});

test('the record’s delay follows the look-ahead, and owns up to a slow goal', () => {
  const { goal } = PROGRAMS.alpha;
  expect(feedbackDelaySeconds(goal, RATE, 60) - feedbackDelaySeconds(goal, RATE, 40)).toBeCloseTo(0.08, 5);
  expect(feedbackDelaySeconds({ ...goal, band: { lowHz: 10, highHz: 11 } }, RATE, 40)).toBeGreaterThan(0.85);
  expect(feedbackDelaySeconds(PROGRAMS.thetaBeta.goal, RATE, 40)).toBeGreaterThan(1);
});

test.each([
  [13.5, 0.99, 1.01],
  [12, 0.69, 0.72],
  [10, 0, 0.09],
  [50, 0, 0.001],
])('the SMR meter passes a sine at %d Hz by %d to %d of its RMS, on a 150 mV offset', (hz, least, most) => {
  const meter = new EnvelopeMeter(PROGRAMS.smr.goal.band, [0], RATE);
  for (let frame = 0; frame < 5 * RATE; frame++) meter.push(Float64Array.of(150_000 + Math.SQRT2 * sine(hz, frame / RATE)));
  expect(meter.value).toBeGreaterThan(least);
  expect(meter.value).toBeLessThan(most);
});
