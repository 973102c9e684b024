// Is it EEG at all? These limits are absolute: they need no baseline, so they can judge one.

import type { Montage } from './block.ts';
import { type Band, Spectrum, WINDOW_FRAMES } from './spectrum.ts';
import { median, remember } from './statistics.ts';

export const FAULTS = ['faint', 'mains', 'large', 'muscle', 'noise'] as const;
export type Fault = (typeof FAULTS)[number];

/** An electrode whose signal does not pass for EEG. */
export interface Unfit {
  readonly name: string;
  readonly fault: Fault;
}

// No band touches the impedance probe's lines at 31.25 and 93.75 Hz, so the same limits hold while it runs.
const RHYTHMS: Band = { lowHz: 4, highHz: 29 };
const MAINS: Band = { lowHz: 47, highHz: 63 };
const MUSCLE: readonly Band[] = [
  { lowHz: 35, highHz: 45 },
  { lowHz: 66, highHz: 90 },
];
const STRETCH_HZ = 4;
const STRETCHES = [2, 6, 10, 14, 18, 22, 25].map((lowHz): Band => ({ lowHz, highHz: lowHz + STRETCH_HZ }));
const MUSCLE_HZ = MUSCLE.reduce((sum, { lowHz, highHz }) => sum + highHz - lowHz, 0);

/** µV RMS. Waking EEG has 2 to 40 in the rhythms' band, and a face at rest up to 10 in the muscle band. */
const LIMITS = { faint: 1, large: 50, muscle: 12, someMuscle: 5 };
/** µV RMS. Filters cope with millivolts of mains. Far more on one electrode than on the rest is a poor contact. */
const MAINS_LIMITS = { anywhere: 4000, alone: 1000, timesTheRest: 4 };
/** A brain's strongest stretch has at least this many times the muscle band's power in each hertz. White noise has 1. */
const LEAST_SLOPE = 2;
/** A rhythm is a stretch with this many times the power of the lowest, which noise that only falls never has. */
const RHYTHM_PROMINENCE = 2;
/** Electrodes on one head share its waves and a reference, so some two are at least this alike. */
const LEAST_CORRELATION = 0.3;

const HOP_FRAMES = WINDOW_FRAMES / 2;
/** A verdict rests on the medians of three to five seconds, which a blink does not move. */
const WINDOWS = { least: 5, most: 9 };

/** One window of one channel: mean squares in µV², and its correlation with each channel. */
interface Reading {
  readonly size: number;
  readonly mains: number;
  readonly muscle: number;
  readonly stretches: readonly number[];
  readonly correlations: readonly number[];
}

interface Channel {
  readonly name: string;
  readonly spectrum: Spectrum;
  readings: Reading[];
  wholeFrames: number;
}

/** Judges each electrode by its size, its spectrum, its mains and its muscle. */
export class Quality {
  /** Nothing until there is enough signal to judge. Electrodes that are off or railed are not judged. */
  unfit: readonly Unfit[] | undefined;

  private readonly channels: Channel[];
  private frames = 0;

  constructor({ names, sampleRate }: Montage) {
    this.channels = names.map((name) => ({ name, spectrum: new Spectrum(sampleRate), readings: [], wholeFrames: 0 }));
  }

  /** Takes a frame of microvolts. */
  push(frame: Float64Array, badChannels: number): void {
    this.channels.forEach((channel, index) => {
      channel.spectrum.push(frame[index] ?? 0);
      channel.wholeFrames++;
      if (badChannels & (1 << index)) [channel.wholeFrames, channel.readings] = [0, []];
    });
    if (++this.frames % HOP_FRAMES === 0) this.judge();
  }

  /** Call it after a gap. */
  restart(): void {
    for (const channel of this.channels) channel.wholeFrames = 0;
  }

  private judge(): void {
    const whole = this.channels.filter(({ wholeFrames }) => wholeFrames >= WINDOW_FRAMES);
    for (const { spectrum } of whole) spectrum.update();
    for (const channel of whole) {
      const { spectrum, readings } = channel;
      const reading = {
        size: spectrum.power(RHYTHMS),
        mains: spectrum.power(MAINS),
        muscle: MUSCLE.reduce((sum, band) => sum + spectrum.power(band), 0),
        stretches: STRETCHES.map((band) => spectrum.power(band)),
        correlations: this.channels.map((other) =>
          other !== channel && whole.includes(other) ? spectrum.correlation(other.spectrum, RHYTHMS) : 0,
        ),
      };
      remember(readings, reading, WINDOWS.most);
    }

    const known = this.channels.filter(({ readings }) => readings.length >= WINDOWS.least);
    if (known.length === 0) return;
    const typical = known.map(({ name, readings }) => ({ name, ...typicalOf(readings) }));
    const live = typical.filter(({ size }) => size >= LIMITS.faint ** 2);
    const related = live.length < 2 || live.some(({ correlations }) => correlations.some((r) => Math.abs(r) > LEAST_CORRELATION));
    this.unfit = typical.flatMap((own) => {
      const othersMains = median(live.filter((other) => other !== own).map(({ mains }) => mains));
      const fault = faultOf(own, othersMains, related);
      return fault ? [{ name: own.name, fault }] : [];
    });
  }
}

function typicalOf(readings: readonly Reading[]): Reading {
  const of = (pick: (reading: Reading) => number | undefined) => median(readings.map((reading) => pick(reading) ?? 0));
  return {
    size: of(({ size }) => size),
    mains: of(({ mains }) => mains),
    muscle: of(({ muscle }) => muscle),
    stretches: STRETCHES.map((_, i) => of(({ stretches }) => stretches[i])),
    correlations: readings[0]?.correlations.map((_, i) => of(({ correlations }) => correlations[i])) ?? [],
  };
}

function faultOf({ size, mains, muscle, stretches }: Reading, othersMains: number, related: boolean): Fault | undefined {
  const humsAlone = mains > MAINS_LIMITS.alone ** 2 && mains > MAINS_LIMITS.timesTheRest ** 2 * othersMains;
  if (mains > MAINS_LIMITS.anywhere ** 2 || humsAlone) return 'mains';
  if (size < LIMITS.faint ** 2) return 'faint';
  if (size > LIMITS.large ** 2) return 'large';
  const strongest = Math.max(...stretches);
  const level = strongest / STRETCH_HZ < (LEAST_SLOPE * muscle) / MUSCLE_HZ;
  if (muscle > (level ? LIMITS.someMuscle : LIMITS.muscle) ** 2) return 'muscle';
  const rhythmic = strongest > RHYTHM_PROMINENCE * (stretches[0] ?? 0);
  return level || !(related || rhythmic) ? 'noise' : undefined;
}
