import { toJson } from '../../src/history/base64.ts';
import { PROGRAMS } from '../../src/training/plan.ts';
import { blockOf, chunkOf, noise, PLAN, RECORD } from './signals.ts';

const DAY_MS = 86_400_000;
const CHANGES = { alpha: [0.02, -0.05, 0.06, 0.11, 0.09, 0.17], thetaBeta: [0.04, -0.03, -0.08, -0.13] };

/** A history file of made-up sessions, one a day for each of two programs. Each has one tick of baseline and one of training. */
export function courseFile(): string {
  const sessions = (['alpha', 'thetaBeta'] as const).flatMap((program) =>
    CHANGES[program].flatMap((change, day, { length }) => {
      const baseline = program === 'alpha' ? 11 + day / 5 : 2.4 - day / 20;
      const ticks = [
        { at: 49, phase: 'baseline', value: baseline },
        { at: 99, phase: 'training', value: baseline * (1 + change), threshold: baseline, rewarded: true },
      ] as const;
      const plan = { ...PLAN, program, goal: PROGRAMS[program].goal };
      return [
        { session: { ...RECORD, id: `${program}${day}`, startedAt: Date.now() - (length - day) * DAY_MS, plan } },
        { chunk: chunkOf(blockOf(noise, 0, 100), { ticks }) },
      ];
    }),
  );
  return [{ format: 'headband-history', version: 2 }, ...sessions, { lines: sessions.length + 1 }].map(toJson).join('\n');
}
