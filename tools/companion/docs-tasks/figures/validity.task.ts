// What earns a reward and what pauses it, second by second as `npm run replay` prints it.

import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'vitest';
import { type Streamed, streamOf } from '../../replay/firmware.ts';
import { bySecond, planFor, type Second, train } from '../../replay/replay.ts';
import { quantile } from '../../src/signal/statistics.ts';
import { replayOf } from '../../tests/support/files.ts';
import { rewardByAlpha, shiftFrom } from '../../tests/support/scores.ts';
import { mean, noise, RATE, type Source } from '../../tests/support/signals.ts';
import { PEOPLE, percent, rmsIn, row, shared, sharedFile, sourceOf } from '../recordings.ts';

const PROGRAMS = ['alpha', 'thetaBeta', 'smr'] as const;
const SETTLED_SECONDS = 3;
const [SLOW, RHYTHMS, HIGH] = [
  { lowHz: 1, highHz: 4 },
  { lowHz: 4, highHz: 44 },
  { lowHz: 30, highHz: 44 },
];

interface Case {
  stream: Streamed;
  /** Whether a second counts, given the trained channels. */
  counts: (second: number, trained: number[]) => boolean;
}

function replayed(stream: Streamed, program: (typeof PROGRAMS)[number]) {
  const { ticks, plan } = train(planFor(program, stream.montage.names), stream);
  const start = (ticks.find(({ phase }) => phase === 'training')?.at ?? Infinity) / RATE;
  return {
    ticks,
    start,
    seconds: bySecond(ticks, RATE),
    trained: plan.channels.map((name) => stream.montage.names.indexOf(name)),
  };
}

/** A row with each program's share of the seconds that count. In brackets is the same by ticks, which no rounding hides. */
function report(title: string, outcome: 'rewarded' | 'paused', cases: Case[]): void {
  const cells = PROGRAMS.map((program) => {
    const [bySeconds, byTicks]: [number[], number[]] = [[], []];
    for (const { stream, counts } of cases) {
      const { ticks, start, seconds, trained } = replayed(stream, program);
      // Nothing is rewarded in the baseline, so its seconds would flatter.
      const counted = seconds.filter(
        ({ second }) => second >= (outcome === 'rewarded' ? start : SETTLED_SECONDS) && counts(second, trained),
      );
      const chosen = new Set(counted.map(({ second }) => second));
      bySeconds.push(...counted.map((second) => Number(second[outcome])));
      const own = ticks.filter(({ at }) => chosen.has(Math.floor(at / RATE)));
      byTicks.push(...own.map(({ rewarded, pause }) => Number(Boolean(outcome === 'rewarded' ? rewarded : pause))));
    }
    return bySeconds.length > 0 ? `${percent(mean(bySeconds))} (${percent(mean(byTicks))}) of ${bySeconds.length} s` : 'none';
  });
  row(`${title}: ${outcome}`, ...cells);
}

async function everyone<T>(make: (person: string) => Promise<T>): Promise<T[]> {
  const all: T[] = [];
  for (const person of PEOPLE) all.push(await make(person));
  return all;
}

const between = (from: number, to: number) => (second: number) => second >= from && second < to;

test('real artefacts', async () => {
  row('', ...PROGRAMS);
  report('Held tension', 'rewarded', [{ stream: await shared('failing/held-tension.bdf'), counts: between(40, 150) }]);
  const cyton = await shared('cyton/blinks-jaw-alpha.txt');
  report('Cyton, clenches and steps', 'rewarded', [{ stream: cyton, counts: between(82, 89) }]);
  report('Cyton, quiet', 'paused', [{ stream: cyton, counts: between(27, 75) }]);
});

test('resting EEG, and artefacts added to it', async () => {
  const resting = await everyone((person) => shared(`blink-free/${person}.bdf`));
  report(
    'Resting',
    'paused',
    resting.map((stream) => ({ stream, counts: () => true })),
  );

  const open = [];
  for (const person of ['m2', 'm5', 'm6', 'm14'])
    open.push({ stream: await shared(`eyes-open/${person}.bdf`), counts: () => true });
  report('Eyes open, as they come', 'paused', open);

  const thirds: [Second[], Second[], Second[]] = [[], [], []];
  for (const stream of resting) {
    const { seconds, start, trained } = replayed(stream, 'alpha');
    const source = sourceOf(stream, 'raw');
    const alpha = (second: number) =>
      Math.hypot(...trained.map((channel) => rmsIn(source, second, channel, { lowHz: 8, highHz: 12 })));
    const sorted = seconds
      .filter(({ second }) => second >= start)
      .map((one) => ({ ...one, alpha: alpha(one.second) }))
      .sort((a, b) => a.alpha - b.alpha);
    sorted.forEach((one, rank) => thirds[Math.floor((3 * rank) / sorted.length)]?.push(one));
  }
  row(
    'Resting: rewarded by thirds of alpha',
    ...thirds.map((third) => percent(mean(third.map(({ rewarded }) => Number(rewarded))))),
  );

  async function spoil(artefact: Source): Promise<Streamed[]> {
    const spoilt: Streamed[] = [];
    for (const stream of resting) {
      const source = sourceOf(stream, 'raw');
      spoilt.push(await streamOf(await replayOf((t, c) => source(t, c) + artefact(t, c), 149, stream.montage)));
    }
    return spoilt;
  }
  // White noise at Fp1, Fp2, T3 and T4, from nothing at 40 s to 15 µV RMS at 140 s.
  const creeping = await spoil((t, c) =>
    [0, 1, 4, 5].includes(c) ? 0.15 * Math.max(0, t - 40) * Math.sqrt(3) * noise(t, c) : 0,
  );
  report(
    'Creeping tension, under 5 µV',
    'rewarded',
    creeping.map((stream) => ({ stream, counts: between(40, 73) })),
  );
  report(
    'Creeping tension, 5 to 15 µV',
    'rewarded',
    creeping.map((stream) => ({ stream, counts: between(73, 140) })),
  );
  // Every channel steps by 100 µV as each seventh second begins.
  const stepping = await spoil((t) => (t > 40 ? 100 * (Math.floor(t / 7) % 2) : 0));
  report(
    'Steps of 100 µV',
    'rewarded',
    stepping.map((stream) => ({ stream, counts: (second) => second > 40 && second % 7 === 0 })),
  );
});

test('clenches and pops among blinks', async () => {
  const people = await everyone(async (person) => {
    const [stream, mixed] = [await shared(`rough/${person}.bdf`), await shared(`mixed/${person}.bdf`)];
    const [rough, smooth] = [sourceOf(stream, 'raw'), sourceOf(mixed, 'raw')];
    const added: Source = (t, c) => rough(t, c) - smooth(t, c);
    const railed = stream.blocks.at(-1)?.badChannels ?? 0;
    const sound = [...stream.montage.names.keys()].filter((channel) => !(railed & (1 << channel)));
    const spoils = (second: number, channels: number[]) => channels.some((channel) => rmsIn(added, second, channel, RHYTHMS) > 5);
    return { stream, mixed, spoils, calm: (second: number) => !spoils(second, sound) };
  });
  report(
    'Resting with blinks',
    'paused',
    people.map(({ mixed }) => ({ stream: mixed, counts: () => true })),
  );
  report(
    'Clenches and pops',
    'rewarded',
    people.map(({ stream, spoils }) => ({ stream, counts: spoils })),
  );
  report(
    'Between them',
    'paused',
    people.map(({ stream, calm }) => ({
      stream,
      counts: (second) => second < 148 && [-2, -1, 0, 1].every((by) => calm(second + by)),
    })),
  );
});

test('field recordings', async () => {
  for (const labels of readdirSync(sharedFile('field')).filter((name) => /^screen-.*labels/.test(name))) {
    const name = labels.replace('.labels.csv', '');
    const stream = await shared(`field/${name}.bdf`);
    const spans = readFileSync(sharedFile(`field/${labels}`), 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.trim().split(','));
    const labelled = (second: number, kind?: string) =>
      spans.some(([from, to, its]) => Number(from) < second + 1 && Number(to) > second && (kind ?? its) === its);
    // Only blinks are labelled. So a second's worst level is taken, as a multiple of the whole file's median.
    const source = sourceOf(stream, 'cleaned');
    const seconds = [...Array(Math.floor((stream.blocks.at(-1)?.at ?? 0) / RATE)).keys()];
    const excess = stream.montage.names.map((_, channel) =>
      [SLOW, HIGH].map((band) => {
        const levels = seconds.map((second) => rmsIn(source, second, channel, band));
        const usual = quantile(levels, 0.5);
        return levels.map((level) => level / usual);
      }),
    );
    const worst = (second: number, channels: number[]) =>
      Math.max(...channels.flatMap((c) => excess[c]?.map((band) => band[second] ?? 0) ?? []));
    report(`${name}, unlabelled`, 'paused', [{ stream, counts: (second) => !labelled(second) }]);
    const quiet = (second: number) => !labelled(second) && [-1, 0].every((by) => worst(second + by, [...excess.keys()]) < 2);
    report(`${name}, unlabelled and quiet`, 'paused', [{ stream, counts: quiet }]);
    report(`${name}, four times the usual`, 'rewarded', [{ stream, counts: (second, trained) => worst(second, trained) > 4 }]);
    report(`${name}, blinks`, 'rewarded', [{ stream, counts: (second) => labelled(second, 'blink') }]);
  }
});

test('synthetic alpha', async () => {
  row('Synthetic: rewarded by thirds of alpha', ...(await rewardByAlpha()).map(percent));
});

test('blinks and theta/beta', async () => {
  const ticksOf = async (file: string, cleaning: boolean) => replayed(await shared(file, cleaning), 'thetaBeta').ticks;
  row('Cleaning', 'Mean shift of theta/beta', 'Rewards that differ', 'Time paused');
  for (const cleaning of [false, true]) {
    const people = await everyone(async (person) =>
      shiftFrom(await ticksOf(`blink-free/${person}.bdf`, false), await ticksOf(`mixed/${person}.bdf`, cleaning)),
    );
    const decibels = people.map(({ meanDecibels }) => meanDecibels);
    const shift = `${mean(decibels).toFixed(2)} dB (${Math.min(...decibels).toFixed(2)} to ${Math.max(...decibels).toFixed(2)})`;
    row(
      cleaning ? 'on' : 'off',
      shift,
      ...(['flipped', 'paused'] as const).map((key) => percent(mean(people.map((one) => one[key])))),
    );
  }
});
