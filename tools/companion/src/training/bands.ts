import type { Montage } from '../signal/block.ts';
import { type Band, Spectrum, WINDOW_FRAMES } from '../signal/spectrum.ts';
import { median, Ranked, remember } from '../signal/statistics.ts';
import type { Goal } from './plan.ts';
import { type BandLevels, ticksIn } from './tick.ts';

const ALPHA: Band = { lowHz: 8, highHz: 12 };
const [LOWEST_HZ, HIGHEST_HZ] = [2, 30];
/** The window spreads a rhythm this far beyond its band. */
const SPILL_HZ = 1;
const RECENT_TICKS = ticksIn(3);
/** A channel has no usual levels until it has given this many. */
const LEAST_TICKS = ticksIn(15);

type Kind = keyof BandLevels;
const KINDS = ['below', 'alpha', 'above'] as const;
const perKind = <T>(make: (kind: Kind) => T): Record<Kind, T> => ({
  below: make('below'),
  alpha: make('alpha'),
  above: make('above'),
});

/** One electrode over the last seconds. */
export interface Rise {
  readonly name: string;
  /** Each band's level as a multiple of its usual one. */
  readonly times: Record<Kind, number>;
  readonly alphaMicrovolts: number;
}

/** The bands on either side of alpha and of whatever the goal wants more of, so that success raises neither. */
function flanksOf({ band, over, direction }: Goal): Record<Kind, Band> {
  const wanted = (direction === 'up' ? band : over) ?? ALPHA;
  const lowHz = Math.min(wanted.lowHz, ALPHA.lowHz) - SPILL_HZ;
  const highHz = Math.max(wanted.highHz, ALPHA.highHz) + SPILL_HZ;
  return {
    below: { lowHz: Math.min(LOWEST_HZ, lowHz - 1), highHz: lowHz },
    alpha: ALPHA,
    above: { lowHz: highHz, highHz: Math.max(HIGHEST_HZ, highHz + 2) },
  };
}

/** Follows alpha and its flanks at every electrode, against their usual levels in the baseline. */
export class Bands {
  private readonly bands: Record<Kind, Band>;
  private readonly channels;

  constructor({ names, sampleRate }: Montage, goal: Goal) {
    this.bands = flanksOf(goal);
    this.channels = names.map((name) => ({
      name,
      spectrum: new Spectrum(sampleRate),
      wholeFrames: 0,
      recent: perKind((): number[] => []),
      learned: perKind(() => new Ranked()),
      usual: undefined as Record<Kind, number> | undefined,
    }));
  }

  /** Takes a frame of microvolts. */
  push(frame: Float64Array, badChannels: number): void {
    this.channels.forEach((channel, index) => {
      channel.spectrum.push(frame[index] ?? 0);
      channel.wholeFrames = badChannels & (1 << index) ? 0 : channel.wholeFrames + 1;
    });
  }

  /** Ends a tick. There is no rise for an electrode without a usual level, or without enough recent signal. */
  inspect(): { levels: BandLevels; rises: Rise[] } {
    const levels = perKind((): number[] => []);
    const rises: Rise[] = [];
    for (const { name, spectrum, wholeFrames, recent, usual } of this.channels) {
      const whole = wholeFrames >= WINDOW_FRAMES;
      if (whole) spectrum.update();
      for (const kind of KINDS) {
        const level = whole ? Math.sqrt(spectrum.power(this.bands[kind])) : 0;
        levels[kind].push(Number(level.toPrecision(3)));
        if (whole) remember(recent[kind], level, RECENT_TICKS);
      }
      if (!whole || !usual || recent.alpha.length < RECENT_TICKS) continue;
      rises.push({ name, times: perKind((kind) => median(recent[kind]) / usual[kind]), alphaMicrovolts: median(recent.alpha) });
    }
    return { levels, rises };
  }

  /** Takes a tick's levels into the usual ones. */
  learn(levels: BandLevels): void {
    this.channels.forEach((channel, index) => {
      if (KINDS.some((kind) => !levels[kind][index])) return;
      for (const kind of KINDS) channel.learned[kind].add(levels[kind][index] ?? 0);
      if (channel.learned.alpha.count >= LEAST_TICKS) channel.usual = perKind((kind) => channel.learned[kind].median);
    });
  }

  /** Call it after a gap. */
  restart(): void {
    for (const channel of this.channels) channel.wholeFrames = 0;
  }
}
