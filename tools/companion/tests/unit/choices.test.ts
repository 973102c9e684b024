import fc from 'fast-check';
import { expect, test } from 'vitest';
import { choicesFor, planFrom, readChoices } from '../../src/app/choices.ts';
import { type Plan, planProblem } from '../../src/training/plan.ts';
import { MONTAGE, PLAN } from '../support/signals.ts';

const DEFAULTS = readChoices(null);

/** Every field that the release with history version 2 stored. */
const EARLIER = {
  theme: 'dark',
  sound: false,
  cleaning: false,
  program: 'custom',
  customGoal: { band: { lowHz: 8.5, highHz: 12.5 }, direction: 'down' },
  channels: { custom: ['O1'], smr: [] },
  baselineSeconds: 120,
  trainingMinutes: 45,
  targetPercent: 30,
  eyes: { custom: 'closed' },
  introduced: true,
  practitioner: true,
  participant: 'P 07',
  thresholds: { alpha: 12.5, smr: 'baseline', custom: 0 },
  inhibits: [{ band: { lowHz: 4, highHz: 8 }, limit: 1.5 }],
  closingSeconds: 30,
  deviceId: 'abc',
};

test('the preferences of the release before open whole', () => {
  expect(readChoices(JSON.stringify(EARLIER))).toEqual({ ...DEFAULTS, ...EARLIER });
});

test.each(['', '{', 'null', '7', '[]', '"text"'])('“%s” gives the defaults', (stored) => {
  expect(readChoices(stored)).toEqual(DEFAULTS);
});

test('a value that makes no sense costs only itself', () => {
  const protocol = { participant: 'P 07', name: 'Mornings', plan: PLAN };
  const damage = {
    program: 'gamma',
    trainingMinutes: -1,
    eyes: { custom: 'closed', alpha: 3 },
    protocols: [{ name: 1 }, protocol],
  };
  expect(readChoices(JSON.stringify({ ...EARLIER, ...damage }))).toEqual({
    ...DEFAULTS,
    ...EARLIER,
    program: 'alpha',
    trainingMinutes: 20,
    protocols: [protocol],
  });
});

test('nothing in any field keeps a plan from being made and checked', () => {
  const property = fc.property(fc.constantFrom(...Object.keys(DEFAULTS)), fc.jsonValue({ maxDepth: 2 }), (key, value) => {
    const plan = planFrom(readChoices(JSON.stringify({ ...EARLIER, thresholds: {}, [key]: value })), MONTAGE.names);
    expect([planProblem(plan), plan.trainingSeconds > 0]).toEqual([undefined, true]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('a saved plan comes back as it was, whatever has been chosen since', () => {
  const plan: Plan = { ...PLAN, threshold: 9, closingSeconds: 60, dwellSeconds: 0.5, blocks: { count: 4, restSeconds: 20 } };
  expect(planFrom(choicesFor(plan, readChoices(JSON.stringify(EARLIER))), MONTAGE.names)).toEqual(plan);
});

test('alpha/theta is always with closed eyes', () => {
  expect(planFrom({ ...DEFAULTS, program: 'alphaTheta', eyes: { alphaTheta: 'open' } }, MONTAGE.names).eyes).toBe('closed');
});
