import type { Montage } from '../signal/block.ts';
import { median, Ranked } from '../signal/statistics.ts';
import type { Goal } from './plan.ts';
import { Sensor } from './sensor.ts';
import { type Levels, ticksIn } from './tick.ts';

/** Muscle is measured above beta, or above the mains if the trained band itself reaches that high. */
const MUSCLE_FROM_HZ = { usual: 30, aboveMains: 65 };
/** A sample of this many times its band's usual RMS is no brain wave. A slow one is a tug or a glance, a fast one an edge. */
const SWING_LIMIT = 7;
/** A channel is tense when the median of its latest `ticks` muscle levels is above `limit` times its usual one. */
const TENSION_LIMITS = [
  { ticks: 1, limit: 2.5 },
  { ticks: ticksIn(1), limit: 1.8 },
  { ticks: ticksIn(3), limit: 1.4 },
];
/**
 * A muscle reaches more than one electrode, while a contact that grows noisy is alone; and an electrode that is not trained
 * cannot move the value. So one trained electrode, or two others, must be this far past the limits to count by themselves.
 */
const PLAIN_TENSION = 1.5;
/** µV RMS. The headband has no notch, and takes hum that is stronger than this for muscle or movement. */
const LOUD_HUM_MICROVOLTS = 100;
const LONGEST_TICKS = Math.max(...TENSION_LIMITS.map(({ ticks }) => ticks));
/** µV RMS. However quiet the baseline was, less than this adds nothing that matters to any band. */
const LEAST_USUAL = { slow: 3, muscle: 2 };
/** After a gap the filters ring with the mains, which would pass for muscle or a tug. The gap pauses feedback as long. */
const RINGING_TICKS = ticksIn(1);
/** A channel has no limits until it has given this many levels. */
const LEAST_TICKS = ticksIn(1);
/** So many levels are taken as they come. After that only those within the limits count, so tension cannot raise them. */
const OPEN_MINDED_TICKS = ticksIn(10);

interface Channel {
  readonly name: string;
  readonly trained: boolean;
  readonly sensor: Sensor;
  readonly learned: { slow: Ranked; muscle: Ranked };
  readonly recentMuscle: number[];
  usual: { slow: number; muscle: number };
  /** Whether the headband has flagged its contact during this tick. */
  flagged: boolean;
}

/** What is wrong at one tick. The lists hold channels' names. */
export interface Findings {
  readonly levels: Levels;
  /** Off, railed or flat, whether trained or not. */
  readonly dead: readonly string[];
  /** Those of them that the headband does not flag. */
  readonly flat: readonly string[];
  /** The most tense first. */
  readonly tense: readonly string[];
}

/**
 * Holds the signal to the wearer's own baseline. The headband's flags compare with the last few seconds, so they get
 * used to tension that lasts, and miss tension that creeps in. These limits stay where the baseline put them.
 */
export class Guard {
  /** Whether the mains is so loud that the headband's own muscle and movement flags mean nothing. */
  humming = false;

  private readonly channels: Channel[];
  private learnedTicks = 0;
  private ringingTicks = 0;

  constructor({ names, sampleRate }: Montage, goal: Goal, trained: readonly string[]) {
    const fromHz = goal.band.highHz < MUSCLE_FROM_HZ.usual ? MUSCLE_FROM_HZ.usual : MUSCLE_FROM_HZ.aboveMains;
    this.channels = names.map((name) => ({
      name,
      trained: trained.includes(name),
      sensor: new Sensor(sampleRate, fromHz),
      learned: { slow: new Ranked(), muscle: new Ranked() },
      recentMuscle: [],
      usual: { slow: Infinity, muscle: Infinity },
      flagged: false,
    }));
  }

  get openMinded(): boolean {
    return this.learnedTicks < OPEN_MINDED_TICKS;
  }

  /** Takes a frame of microvolts, and says whether a trained channel swings past its limit. */
  push(frame: Float64Array, badChannels: number): boolean {
    let swings = false;
    for (const [index, channel] of this.channels.entries()) {
      if (badChannels & (1 << index)) {
        // An electrode that comes back does so from the rail, a step that would ring for seconds.
        channel.sensor.restart();
        channel.flagged = true;
        continue;
      }
      const { sensor, usual, trained } = channel;
      sensor.push(frame[index] ?? 0);
      swings ||= trained && (sensor.swing.slow > SWING_LIMIT * usual.slow || sensor.swing.muscle > SWING_LIMIT * usual.muscle);
    }
    return swings && this.ringingTicks === 0;
  }

  /** Ends a tick. */
  inspect(): Findings {
    const ringing = this.ringingTicks > 0;
    if (ringing) this.ringingTicks--;
    const seen = this.channels.map((channel) => {
      const { name, trained, flagged, recentMuscle } = channel;
      const taken = channel.sensor.take();
      const level = flagged ? undefined : taken;
      channel.flagged = false;
      if (!ringing && recentMuscle.push(level?.muscle ?? 0) > LONGEST_TICKS) recentMuscle.shift();
      return { name, trained, flagged, level, tension: level ? tensionOf(channel) : 0 };
    });
    this.humming = seen.some(({ level }) => level && level.hum > LOUD_HUM_MICROVOLTS);
    const namesOf = (some: typeof seen) => some.map(({ name }) => name);
    const levelsOf = (kind: keyof Levels) => seen.map(({ level }) => Number((level?.[kind] ?? 0).toPrecision(3)));
    const tense = seen.filter(({ tension }) => tension > 1).sort((a, b) => b.tension - a.tension);
    const plain = tense.filter(({ tension }) => tension > PLAIN_TENSION);
    const counts = plain.length > 1 || (tense.length > 1 ? tense : plain).some(({ trained }) => trained);
    return {
      levels: { slow: levelsOf('slow'), muscle: levelsOf('muscle') },
      dead: namesOf(seen.filter(({ level }) => !level)),
      flat: namesOf(seen.filter(({ level, flagged }) => !level && !flagged)),
      tense: counts ? namesOf(tense) : [],
    };
  }

  /** Takes a tick's levels into the limits. */
  learn(levels: Levels): void {
    this.learnedTicks++;
    for (const [index, channel] of this.channels.entries()) {
      const { slow, muscle } = channel.learned;
      if (!levels.muscle[index]) continue;
      slow.add(levels.slow[index] ?? 0);
      muscle.add(levels.muscle[index]);
      if (slow.count < LEAST_TICKS) continue;
      channel.usual = {
        slow: Math.max(LEAST_USUAL.slow, slow.median),
        muscle: Math.max(LEAST_USUAL.muscle, muscle.median),
      };
    }
  }

  restart(): void {
    this.ringingTicks = RINGING_TICKS;
    for (const { sensor } of this.channels) sensor.restart();
  }
}

/** Above 1 if any limit is passed. */
function tensionOf({ recentMuscle, usual }: Channel): number {
  const levels = TENSION_LIMITS.map(({ ticks, limit }) => median(recentMuscle.slice(-ticks)) / limit);
  return Math.max(...levels) / usual.muscle;
}
