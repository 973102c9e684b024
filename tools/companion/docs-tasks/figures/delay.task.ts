// How soon the sound answers, and how steady the feedback is.

import { setTimeout as sleep } from 'node:timers/promises';
import { test } from 'vitest';
import { planFor } from '../../replay/replay.ts';
import { Stream } from '../../src/link/stream.ts';
import { decodePacket } from '../../src/protocol/packets.ts';
import { feedbackDelaySeconds } from '../../src/training/delay.ts';
import { Caption } from '../../src/training/caption.ts';
import { DWELL_SECONDS, PROGRAMS } from '../../src/training/plan.ts';
import { quantile } from '../../src/signal/statistics.ts';
import { TICK_SECONDS } from '../../src/training/tick.ts';
import { Trainer } from '../../src/training/trainer.ts';
import { pauseWords, stageWords } from '../../src/ui/guidance.ts';
import { type Heard, installEar, listen } from '../../tests/support/ear.ts';
import { replayOf } from '../../tests/support/files.ts';
import { beginSession, openTab, phoneWithBluetooth, press } from '../../tests/support/phone.ts';
import { mean, noise, RATE, sine } from '../../tests/support/signals.ts';
import { PEOPLE, percent, row, shared } from '../recordings.ts';

const HALF_PERIOD = 3;
const [FIRST_STEP, LAST_STEP] = [42, 99];
/** The simulated converter does not delay its source; a real one does. */
const CONVERTER_SECONDS = 0.006;
const DEFAULT_LOOK_AHEAD = 40;

/** Seconds from a step until the sound's amplitude is halfway from what it was to what it becomes. */
function halfResponse(heard: readonly Heard[], stepTime: number): number {
  const during = (from: number, to: number) =>
    heard.filter(({ time }) => time >= stepTime + 1000 * from && time < stepTime + 1000 * to);
  const level = (from: number, to: number) => mean(during(from, to).map(({ rms }) => rms));
  const [before, after] = [level(-1, 0), level(HALF_PERIOD - 1, HALF_PERIOD)];
  const crossed = during(0, HALF_PERIOD).find(({ rms }) => (rms - before) / (after - before) >= 0.5);
  return ((crossed?.time ?? Infinity) - stepTime) / 1000 + CONVERTER_SECONDS;
}

test.for([
  ['alpha', 10],
  ['smr', 13.5],
] as const)('from electrode to sound in real time: %s', async ([program, hz]) => {
  const amplitude = (t: number) => (Math.floor(t / HALF_PERIOD) % 2 === 0 ? 20 : 8);
  const from = await replayOf((t, c) => 20_000 + amplitude(t) * sine(hz, t) + 12 * noise(t, c), LAST_STEP + 30);
  const { page, host } = await phoneWithBluetooth({ from, speed: 1 }, { reducedMotion: 'reduce' });
  await page.evaluate(installEar);
  // Each status names the newest conversion, so the least delayed of them tells when the file's first frame was measured.
  let origin = Infinity;
  host.tamper = (bytes) => {
    const packet = decodePacket(bytes);
    if (packet?.type === 'status' && packet.hasAnchor) origin = Math.min(origin, Date.now() - (1000 * packet.anchorIndex) / RATE);
    return bytes;
  };
  await openTab(page, 'Train');
  await press(page, 'Connect by Bluetooth');
  await page.getByLabel(PROGRAMS[program].name).check();
  await page.getByLabel('Reward target').selectOption('50% of the time');
  await beginSession(page, 60);
  await page.getByText('Lift the sun').waitFor();
  const first = Math.max(FIRST_STEP, Math.ceil(((Date.now() - origin) / 1000 + 4) / HALF_PERIOD) * HALF_PERIOD);
  await sleep(origin + 1000 * (LAST_STEP + HALF_PERIOD) - Date.now());

  const heard = await listen(page);
  const steps = Array.from({ length: (LAST_STEP - first) / HALF_PERIOD + 1 }, (_, i) => first + i * HALF_PERIOD);
  const spread = (chosen: number[]) => {
    const delays = chosen.map((step) => halfResponse(heard, origin + 1000 * step));
    const [least, median, most] = [0, 0.5, 1].map((share) => quantile(delays, share).toFixed(2));
    return `${median} s (${least} to ${most}, n = ${delays.length})`;
  };
  const sounding = heard.filter(({ rms }) => rms > 0.005);
  const low = mean(sounding.map(({ rms, below450Hz }) => rms ** 2 * below450Hz)) / mean(sounding.map(({ rms }) => rms ** 2));
  row(
    program,
    `rise ${spread(steps.filter((step) => amplitude(step) > amplitude(step - 1)))}`,
    `fall ${spread(steps.filter((step) => amplitude(step) < amplitude(step - 1)))}`,
    `below 450 Hz ${percent(low)}`,
  );
});

test('steadiness', async () => {
  const streams = [];
  for (const person of PEOPLE) streams.push(await shared(`blink-free/${person}.bdf`));
  const inhibits = [
    { band: { lowHz: 4, highHz: 8 }, limit: 1.5 },
    { band: { lowHz: 22, highHz: 30 }, limit: 1.5 },
  ];
  row('', 'Dwell', 'Rewarded', 'Rewards a minute', 'Their mean length', 'Changes of words a minute');
  for (const [name, program, changes] of [
    ['Alpha', 'alpha', {}],
    ['SMR with two inhibit bands', 'smr', { inhibits }],
  ] as const) {
    for (const dwellSeconds of [0, DWELL_SECONDS, 1]) {
      const moments = streams.flatMap(({ blocks, montage }) => {
        const plan = { ...planFor(program, montage.names), ...changes, dwellSeconds };
        const [trainer, caption, stream] = [new Trainer(plan, montage), new Caption(), new Stream()];
        return blocks.flatMap((block) =>
          trainer.push(block).flatMap(({ phase, pause, rewarded = false }) => {
            caption.follow(pause, trainer.culprits, trainer.response?.inhibit);
            const { topic } = caption;
            const words = pauseWords(plan, topic, stream) ?? stageWords(plan, { stage: 'training', topic }, false);
            return phase === 'training' ? [{ rewarded, words: JSON.stringify(words) }] : [];
          }),
        );
      });
      const share = mean(moments.map(({ rewarded }) => Number(rewarded)));
      const onsets = mean(moments.map(({ rewarded }, i) => Number(rewarded && !moments[i - 1]?.rewarded))) / TICK_SECONDS;
      const rewordings = mean(moments.map(({ words }, i) => Number(words !== moments[i - 1]?.words))) / TICK_SECONDS;
      row(
        name,
        `${dwellSeconds} s`,
        percent(share),
        (60 * onsets).toFixed(0),
        `${(share / onsets).toFixed(1)} s`,
        (60 * rewordings).toFixed(1),
      );
    }
  }
  row(
    'In the record',
    ...Object.entries(PROGRAMS).map(([id, { goal }]) => `${id} ${feedbackDelaySeconds(goal, RATE, DEFAULT_LOOK_AHEAD)} s`),
  );
});
