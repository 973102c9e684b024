// What cheating earns beside sitting still, and what people who train nothing are told.

import { readdirSync } from 'node:fs';
import { test } from 'vitest';
import { type Streamed, streamOf } from '../../replay/firmware.ts';
import { bySecond, planFor, train } from '../../replay/replay.ts';
import { changeOf } from '../../src/history/change.ts';
import { summarize } from '../../src/history/summarize.ts';
import type { ProgramId } from '../../src/training/plan.ts';
import { flutter, jawThenFrown, lookingAbout, loosening, ONSET_SECONDS, tapping } from '../../tests/support/cheats.ts';
import { replayOf } from '../../tests/support/files.ts';
import { blockOf, chunkOf, logOf, mean, noise, RATE, RECORD, type Source } from '../../tests/support/signals.ts';
import { PEOPLE, percent, row, shared, sharedFile, sourceOf } from '../recordings.ts';

const EYES_OPEN = ['m2', 'm5', 'm6', 'm14'];
const COUNTED_SECONDS = 30;
const LENGTH_SECONDS = 135;
const [T3, O1] = [4, 6];

/** The share rewarded of the first seconds in which both the cheat and training run; nothing if the baseline never ends. */
function earned(stream: Streamed, program: ProgramId): number | undefined {
  const { ticks } = train(planFor(program, stream.montage.names), stream);
  const start = Math.max(ONSET_SECONDS + 2, Math.ceil((ticks.find(({ phase }) => phase === 'training')?.at ?? Infinity) / RATE));
  const seconds = bySecond(ticks, RATE).slice(start, start + COUNTED_SECONDS);
  return seconds.length < COUNTED_SECONDS ? undefined : mean(seconds.map(({ rewarded }) => Number(rewarded)));
}

async function compare(
  title: string,
  program: ProgramId,
  people: readonly { still: Streamed; cheating: Source }[],
): Promise<void> {
  const pairs: [cheat: number, still: number][] = [];
  for (const { still, cheating } of people) {
    const stream = await streamOf(await replayOf(cheating, LENGTH_SECONDS, still.montage));
    const [cheat, honest] = [earned(stream, program), earned(still, program)];
    if (cheat !== undefined && honest !== undefined) pairs.push([cheat, honest]);
  }
  const gains = pairs.map(([cheat, still]) => Math.round(100 * (cheat - still)));
  const means = [0, 1].map((side) => percent(mean(pairs.map((pair) => pair[side] ?? NaN))));
  row(title, program, ...means, `${gains.filter((gain) => gain > 5).length} of ${gains.length}`, gains.join(' '));
}

test('cheats', async () => {
  const people: Streamed[] = [];
  for (const name of [...EYES_OPEN.map((one) => `eyes-open/${one}`), ...PEOPLE.map((one) => `mixed/${one}`)]) {
    people.push(await shared(`${name}.bdf`));
  }
  row('Cheat', 'Program', 'Cheating', 'Still', 'Gain over 5 points', 'Each gain');
  for (const [title, program, cheat] of [
    ['Tapping, 3 a second', 'smr', tapping([T3], 3, 40)],
    ['Tapping, 7 a second', 'smr', tapping([T3], 7, 40)],
    ['Tapping, 5 a second', 'alpha', tapping([O1], 5, 40)],
    ['Loosening to 10 µV', 'smr', loosening(T3, 10)],
    ['Eyelid flutter of 20 µV', 'thetaBeta', flutter(20)],
    ['Looking about in the baseline', 'thetaBeta', lookingAbout(50, 0.8)],
    ['A tense jaw in it, then a frown', 'thetaBeta', jawThenFrown(12, 6)],
  ] as const) {
    const cheaters = people.map((still) => {
      const own = sourceOf(still, 'raw');
      return { still, cheating: (t: number, c: number) => own(t, c) + cheat(t, c) };
    });
    await compare(title, program, cheaters);
  }
});

test('closing the eyes', async () => {
  // These two were recorded with open eyes and with closed. The second is joined on where the first leaves off.
  const closers = [];
  for (const person of ['m5', 'm14']) {
    const still = await shared(`eyes-open/${person}.bdf`);
    const [open, closed] = [sourceOf(still, 'raw'), sourceOf(await shared(`blink-free/${person}.bdf`), 'raw')];
    const cheating: Source = (t, c) =>
      t < ONSET_SECONDS ? open(t, c) : closed(t, c) - closed(ONSET_SECONDS, c) + open(ONSET_SECONDS, c);
    closers.push({ still, cheating });
  }
  await compare('Closing the eyes', 'alpha', closers);
});

test('people who train nothing', async () => {
  const files = ['blink-free', 'eyes-open', 'task', 'field'].flatMap((folder) =>
    readdirSync(sharedFile(folder))
      .filter((name) => name.endsWith('.bdf') && (folder !== 'field' || name.startsWith('screen')))
      .map((name) => `${folder}/${name}`),
  );
  const streams = [];
  for (const file of files) streams.push(await shared(file));
  row('Program', 'Least', 'Most', 'Called better or worse');
  for (const program of ['alpha', 'smr', 'thetaBeta', 'alphaTheta'] as const) {
    const changes = [];
    for (const stream of streams) {
      const { ticks, plan } = train(planFor(program, stream.montage.names), stream);
      const summary = await summarize({ ...RECORD, plan }, logOf([chunkOf(blockOf(noise, 0, 1), { ticks })]));
      const change = changeOf({ plan, summary });
      if (change) changes.push(change);
    }
    const estimates = changes.map(({ estimate }) => estimate);
    const claims = changes.filter(({ verdict }) => verdict !== 'unclear').length;
    row(program, percent(Math.min(...estimates)), percent(Math.max(...estimates)), `${claims} of ${changes.length}`);
  }
});
