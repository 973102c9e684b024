import type { Chunk, SessionRecord } from '../../src/history/records.ts';
import { packCodes } from '../../src/history/records.ts';
import { type Block, microvoltsPerCode, type Montage } from '../../src/signal/block.ts';
import { PLAIN, type Plan, PROGRAMS } from '../../src/training/plan.ts';

export const RATE = 250;
export const MONTAGE: Montage = {
  names: ['Fp1', 'Fp2', 'O1', 'O2'],
  sampleRate: RATE,
  fullScaleMicrovolts: 187_500,
  mainsHz: 50,
};

export const PLAN: Plan = {
  ...PLAIN,
  program: 'alpha',
  goal: PROGRAMS.alpha.goal,
  channels: ['O1', 'O2'],
  baselineSeconds: 10,
  trainingSeconds: 600,
  targetRate: 0.6,
  eyes: 'open',
};

export const RECORD: SessionRecord = {
  id: 'session',
  recordedBy: 2,
  participant: '',
  notes: '',
  startedAt: Date.UTC(2026, 2, 7, 23, 30, 5),
  utcOffsetMinutes: 60,
  device: 'Headband-0001',
  cleaning: true,
  montage: MONTAGE,
  plan: PLAN,
};

/** Microvolts at a time, on a channel. */
export type Source = (seconds: number, channel: number) => number;

export const sine = (hz: number, seconds: number) => Math.sin(2 * Math.PI * hz * seconds);

/** White noise within ±1 that depends on the time and the channel alone, so that any piece can be made again. */
export const noise: Source = (seconds, channel) => {
  let bits = Math.round(seconds * RATE) * 16 + channel + 1;
  for (const multiplier of [0x2c1b3c6d, 0x297a2d39, 0x2c1b3c6d]) bits = Math.imul(bits ^ (bits >>> 15), multiplier);
  return bits / 2 ** 31;
};

/** Alpha with the given peak, over noise, on a drifting 50 mV offset, with mains. */
export const wearer =
  (alpha: (seconds: number) => number): Source =>
  (seconds, channel) =>
    50_000 - 20 * seconds + alpha(seconds) * sine(10, seconds) + 12 * noise(seconds, channel) + 80 * sine(50.3, seconds);

export function blockOf(source: Source, at: number, frames: number, traits: Partial<Block> = {}, montage = MONTAGE): Block {
  const channels = montage.names.length;
  const [cleaned, scale] = [new Int32Array(frames * channels), microvoltsPerCode(montage)];
  for (let i = 0; i < cleaned.length; i++) {
    const code = Math.round(source((at + Math.floor(i / channels)) / RATE, i % channels) / scale);
    cleaned[i] = Math.max(-(2 ** 23), Math.min(2 ** 23 - 1, code));
  }
  return { at, frames, cleaned, raw: cleaned, muscle: false, movement: false, settling: false, badChannels: 0, ...traits };
}

/** The frames from `from` up to `to`, `size` at a time. */
export function* blocksOf(source: Source, from: number, to: number, size = 7): Generator<Block> {
  for (let at = from; at < to; at += size) yield blockOf(source, at, Math.min(size, to - at));
}

export const chunkOf = (block: Block, rest: Partial<Chunk> = {}): Chunk => ({
  session: RECORD.id,
  sequence: 0,
  at: block.at,
  receivedAt: 0,
  cleaned: packCodes([...block.cleaned]),
  ticks: [],
  blinks: [],
  ...rest,
});

export async function* logOf(chunks: readonly Chunk[]): AsyncGenerator<Chunk> {
  yield* await Promise.resolve(chunks);
}

export { mean } from '../../src/signal/statistics.ts';
