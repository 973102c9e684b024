import { streamOf } from '../../replay/firmware.ts';
import { train } from '../../replay/replay.ts';
import type { Tick } from '../../src/training/tick.ts';
import { replayOf } from './files.ts';
import { mean, PLAN, RATE, sine, type Source, wearer } from './signals.ts';

/** A blink of 150 to 250 µV about every three seconds, strong on the first two channels. */
export const syntheticBlinks: Source = (seconds, channel) => {
  const phase = ((seconds + 0.5 * sine(0.11, seconds)) % 3.1) / 0.35;
  const shape = phase < 1 && seconds > 4 ? Math.sin(Math.PI * phase ** 0.7) ** 2 : 0;
  return shape * (200 + 50 * sine(0.05, seconds)) * ([1, 0.93][channel] ?? 0.05);
};

/** The share of time rewarded while a replayed wearer's true alpha is in its lowest, middle and highest third. */
export async function rewardByAlpha(): Promise<[number, number, number]> {
  const alpha = (t: number) => 12 + 6 * sine(0.047, t) + 4 * sine(0.113, t);
  const source: Source = (t, c) => wearer(alpha)(t, c) + syntheticBlinks(t, c);
  const { ticks } = train({ ...PLAN, baselineSeconds: 30 }, await streamOf(await replayOf(source, 240)));
  const rewards = ticks
    .filter(({ threshold }) => threshold !== undefined)
    .sort((a, b) => alpha(a.at / RATE) - alpha(b.at / RATE))
    .map(({ rewarded }) => Number(rewarded));
  const third = (part: number) => mean(rewards.slice((part * rewards.length) / 3, ((part + 1) * rewards.length) / 3));
  return [third(0), third(1), third(2)];
}

/** How feedback on a recording with blinks differs from that on the same one without, where neither is paused. */
export function shiftFrom(truth: readonly Tick[], ticks: readonly Tick[]) {
  const trueAt = new Map(truth.map((tick) => [tick.at, tick]));
  const pairs = ticks.flatMap(({ at, value, threshold, rewarded }) => {
    const other = trueAt.get(at);
    if (!value || !threshold || !other?.value || !other.threshold) return [];
    return [{ decibels: Math.abs(10 * Math.log10(value / other.value)), flipped: Number(rewarded !== other.rewarded) }];
  });
  return {
    meanDecibels: mean(pairs.map(({ decibels }) => decibels)),
    flipped: mean(pairs.map(({ flipped }) => flipped)),
    paused: mean(ticks.filter(({ phase }) => phase === 'training').map(({ pause }) => Number(pause !== undefined))),
  };
}
