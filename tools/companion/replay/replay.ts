import type { Unfit } from '../src/signal/quality.ts';
import {
  DWELL_SECONDS,
  PLAIN,
  type Plan,
  planWithout,
  type ProgramId,
  PROGRAMS,
  suggestedChannels,
} from '../src/training/plan.ts';
import { OFFER_SECONDS } from '../src/training/session.ts';
import type { Tick } from '../src/training/tick.ts';
import { Trainer } from '../src/training/trainer.ts';
import type { Streamed } from './firmware.ts';

export interface Second {
  /** Where it begins in the file. */
  readonly second: number;
  readonly rewarded: boolean;
  readonly paused: boolean;
}

/** The app's own defaults, with a 30 s baseline and no end. */
export const planFor = (program: ProgramId, names: readonly string[]): Plan => ({
  ...PLAIN,
  program,
  goal: PROGRAMS[program].goal,
  channels: suggestedChannels(program, names),
  baselineSeconds: 30,
  trainingSeconds: Infinity,
  targetRate: 0.6,
  dwellSeconds: DWELL_SECONDS,
  eyes: PROGRAMS[program].eyes ?? 'open',
});

/** Trains on a stream as a wearer would who, in the baseline, takes the offer to go on without a dead electrode. */
export function train(chosen: Plan, { blocks, montage }: Streamed): { ticks: Tick[]; plan: Plan; unfit: Unfit[] } {
  let plan = chosen;
  let trainer = new Trainer(plan, montage);
  const ticks: Tick[] = [];
  const unfit = new Map<string, Unfit>();
  for (const block of blocks) {
    ticks.push(...trainer.push(block));
    for (const one of trainer.culprits.unfit) unfit.set(one.name, one);
    const { dead } = trainer.culprits;
    const offered = trainer.idleSeconds >= OFFER_SECONDS.drop && dead.some((name) => plan.channels.includes(name));
    const next = offered && trainer.position.stage === 'baseline' && planWithout(plan, dead, montage.names);
    if (next) trainer = new Trainer((plan = next), montage);
  }
  return { ticks, plan, unfit: [...unfit.values()] };
}

/** A second is rewarded, or paused, if most of its ticks are. One without samples is paused. */
export function bySecond(ticks: readonly Tick[], sampleRate: number): Second[] {
  const seconds: (Tick[] | undefined)[] = [];
  for (const tick of ticks) (seconds[Math.floor(tick.at / sampleRate)] ??= []).push(tick);
  return Array.from(seconds, (own = [], second) => ({
    second,
    rewarded: 2 * own.filter(({ rewarded }) => rewarded).length > own.length,
    paused: 2 * own.filter(({ pause }) => pause).length >= own.length,
  }));
}
