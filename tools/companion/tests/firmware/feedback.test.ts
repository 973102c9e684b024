// The app's own link and trainer against the real firmware in the simulator, without a browser.

import { expect, test } from 'vitest';
import { linkTo, streamOf } from '../../replay/firmware.ts';
import { train } from '../../replay/replay.ts';
import { Headband } from '../../src/link/headband.ts';
import { PROGRAMS } from '../../src/training/plan.ts';
import { replayOf } from '../support/files.ts';
import { serve } from '../support/firmware.ts';
import { need } from '../support/needs.ts';
import { rewardByAlpha, shiftFrom, syntheticBlinks } from '../support/scores.ts';
import { noise, PLAN, sine, type Source } from '../support/signals.ts';

test('reward follows the wearer’s alpha', async (context) => {
  need(context, 'tool');
  const [weak, middling, strong] = await rewardByAlpha();
  expect(weak).toBeLessThan(0.15);
  expect(middling).toBeGreaterThan(weak);
  expect(strong).toBeGreaterThan(0.95);
});

test('with cleaning, theta/beta goes on through blinks and is little moved by them', async (context) => {
  need(context, 'tool');
  const plan = { ...PLAN, goal: PROGRAMS.thetaBeta.goal, channels: ['Fp1', 'Fp2'] };
  const brain: Source = (t, c) => 20_000 + 12 * noise(t, c) + 5 * sine(6, t + c / 9) * sine(0.07, t) + 8 * sine(10, t + c / 7);
  const blinking = await replayOf((t, c) => brain(t, c) + syntheticBlinks(t, c), 120);
  const truth = train(plan, await streamOf(await replayOf(brain, 120), false)).ticks;
  const [on, off] = [train(plan, await streamOf(blinking, true)).ticks, train(plan, await streamOf(blinking, false)).ticks];
  // Left in, blinks are too large to pass for EEG.
  expect(shiftFrom(truth, off).paused).toBeGreaterThan(0.4);
  expect(shiftFrom(truth, on).paused).toBeLessThan(0.1);
  expect(shiftFrom(truth, on).meanDecibels).toBeLessThan(1.5);
});

test('each of 100 connections streams at the first try', async (context) => {
  need(context, 'tool');
  const link = linkTo(await serve({ speed: 100 }));
  const headband = new Headband();
  const places: number[] = [];
  let retries = 0;
  headband.state.subscribe((state) => (retries += Number(state === 'reconnecting')));
  for (let cycle = 0; cycle < 100; cycle++) {
    headband.connect(link);
    places.push(
      await new Promise((resolve) => headband.stream.listeners.add({ block: ({ at }) => resolve(at), blink: () => undefined })),
    );
    headband.stream.listeners.clear();
  }
  headband.disconnect();
  expect([new Set(places).size, retries]).toEqual([100, 0]);
  expect(places).toEqual(places.toSorted((a, b) => a - b));
});
