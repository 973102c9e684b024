// Prints the figures of docs/using/app.md. Needs the recordings in ../shared.

import { test } from 'vitest';
import { PROGRAMS } from '../src/training/plan.ts';
import { streamOf, train } from '../tests/support/firmware.ts';
import { memoryAt } from '../tests/support/memory.ts';
import { inRepository } from '../tests/support/needs.ts';
import { rewardByAlpha, shiftFrom } from '../tests/support/scores.ts';
import { mean, PLAN } from '../tests/support/signals.ts';

const PEOPLE = ['e0', 'e1', 'e2', 'e3', 'm3', 'm5', 'm9', 'm14'];
const shared = (file: string) => `sim:${inRepository(`../shared/data/${file}`)}`;
const percent = (share: number) => `${(100 * share).toFixed(0)} %`;

test('reward and alpha', async () => {
  console.log('Rewarded in the lowest, middle and highest third of true alpha:', (await rewardByAlpha()).map(percent).join(', '));
});

test('blinks and theta/beta', async () => {
  const plan = { ...PLAN, goal: PROGRAMS.thetaBeta.goal, channels: ['Fp1', 'Fp2'], baselineSeconds: 30 };
  const shifts = { off: [] as ReturnType<typeof shiftFrom>[], on: [] as ReturnType<typeof shiftFrom>[] };
  for (const person of PEOPLE) {
    const truth = train(plan, await streamOf(shared(`blink-free/${person}.bdf`), false));
    for (const cleaning of ['off', 'on'] as const) {
      shifts[cleaning].push(shiftFrom(truth, train(plan, await streamOf(shared(`mixed/${person}.bdf`), cleaning === 'on'))));
    }
  }
  console.log('| Cleaning | Mean shift of theta/beta | Rewards that differ | Time paused |');
  for (const [cleaning, people] of Object.entries(shifts)) {
    const decibels = people.map(({ meanDecibels }) => meanDecibels);
    const shift = `${mean(decibels).toFixed(2)} dB (${Math.min(...decibels).toFixed(2)} to ${Math.max(...decibels).toFixed(2)})`;
    const [flipped, paused] = (['flipped', 'paused'] as const).map((key) => percent(mean(people.map((one) => one[key]))));
    console.log(`| ${cleaning} | ${shift} | ${flipped} | ${paused} |`);
  }
});

test('memory over an hour', async () => {
  console.table(await memoryAt([5, 15, 30, 45, 60]));
});
