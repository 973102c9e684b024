import { toJson } from '../../src/history/base64.ts';
import { PROGRAMS } from '../../src/training/plan.ts';
import type { Tick } from '../../src/training/tick.ts';
import { blockOf, chunkOf, noise, PLAN, RECORD } from './signals.ts';

const DAY_MS = 86_400_000;
const CHANGES = { alpha: [0.02, -0.05, 0.06, 0.21, 0.15, 0.42], thetaBeta: [0.04, -0.03, -0.18, -0.5] };
const TICK_FRAMES = 50;

/** Half a minute of baseline and a minute of training, with values that scatter about the two levels. */
export const ticksAt = (baseline: number, training: number, scatter = 0): Tick[] =>
  Array.from({ length: 450 }, (_, i) => {
    const [at, wobble] = [TICK_FRAMES * (i + 1) - 1, Math.exp(Math.floor(i / 25) % 2 ? scatter : -scatter)];
    return i < 150
      ? { at, phase: 'baseline', value: baseline * wobble }
      : { at, phase: 'training', value: training * wobble, threshold: baseline, rewarded: i % 5 < 3 };
  });

/** A history file of made-up sessions, one a day for each of two programs. */
export function courseFile(): string {
  const montage = { ...RECORD.montage, names: ['O1'] };
  const samples = chunkOf(blockOf(noise, 0, 450 * TICK_FRAMES, {}, montage));
  const sessions = (['alpha', 'thetaBeta'] as const).flatMap((program) =>
    CHANGES[program].flatMap((change, day, { length }) => {
      const baseline = program === 'alpha' ? 11 + day / 5 : 2.4 - day / 20;
      const plan = { ...PLAN, program, goal: PROGRAMS[program].goal, channels: montage.names, trainingSeconds: 60 };
      return [
        { session: { ...RECORD, id: `${program}${day}`, startedAt: Date.now() - (length - day) * DAY_MS, montage, plan } },
        { chunk: { ...samples, ticks: ticksAt(baseline, baseline * (1 + change), 0.05) } },
      ];
    }),
  );
  return [{ format: 'headband-history', version: 2 }, ...sessions, { lines: sessions.length + 1 }].map(toJson).join('\n');
}
