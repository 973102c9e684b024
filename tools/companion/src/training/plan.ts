import type { Band } from '../signal/spectrum.ts';

export type ProgramId = 'alpha' | 'thetaBeta' | 'smr' | 'alphaTheta' | 'custom';
export type Direction = 'up' | 'down';
export type Eyes = 'open' | 'closed';

/** What is trained: the amplitude in `band`, or, with `over`, the ratio of the power in the two. */
export interface Goal {
  readonly band: Band;
  readonly over?: Band;
  readonly direction: Direction;
}

/** A band that withholds the reward while its amplitude is above `limit` times the baseline's median. */
export interface Inhibit {
  readonly band: Band;
  readonly limit: number;
}

/** All that the wearer chose for a session. It is stored with the session, so its fields keep their meaning for good. */
export interface Plan {
  readonly program: ProgramId;
  readonly goal: Goal;
  readonly channels: readonly string[];
  readonly baselineSeconds: number;
  readonly trainingSeconds: number;
  /** The share of the time, 0 to 1, for which the threshold aims to reward. */
  readonly targetRate: number;
  /** The same from the first baseline to the last. Sessions of history version 1 did not ask. */
  readonly eyes: Eyes | 'unknown';
  /** It follows the last minute, stays where the baseline put it, or is this value. */
  readonly threshold: 'adaptive' | 'baseline' | number;
  readonly inhibits: readonly Inhibit[];
  /** A second baseline after training; 0 for none. */
  readonly closingSeconds: number;
  /** Whether the feedback follows noise in place of the wearer. */
  readonly sham: boolean;
  /** How long a reward, or its absence, lasts at least. Absent before version 3, which had no such time. */
  readonly dwellSeconds?: number;
  /** Training is cut into this many equal blocks, with a rest between two. Absent for one block. */
  readonly blocks?: { readonly count: number; readonly restSeconds: number };
}

/** A plan without the practitioner's tools. */
export const PLAIN = { threshold: 'adaptive', inhibits: [], closingSeconds: 0, sham: false } as const satisfies Partial<Plan>;

export const DWELL_SECONDS = 0.4;

interface Program {
  readonly name: string;
  readonly about: string;
  /** It holds with the eyes open or closed. */
  readonly advice: string;
  readonly goal: Goal;
  /** Set if the program makes sense in one eye state only. */
  readonly eyes?: Eyes;
  /** Sets of electrodes, best first. */
  readonly sites: readonly (readonly string[])[];
}

export const PROGRAMS: Record<ProgramId, Program> = {
  alpha: {
    name: 'Alpha up',
    about: 'Rewards the rhythm that grows at the back of the head when you are awake and at ease.',
    advice: 'Breathe slowly and let your thoughts drift.',
    goal: { band: { lowHz: 8, highHz: 12 }, direction: 'up' },
    sites: [
      ['O1', 'O2', 'Oz'],
      ['P3', 'P4', 'Pz'],
      ['T7', 'T8', 'T3', 'T4'],
    ],
  },
  thetaBeta: {
    name: 'Theta/beta down',
    about: 'Rewards fewer slow waves and more fast ones at the forehead, as in steady attention.',
    advice: 'Rest your attention on one thing, with a soft face.',
    goal: { band: { lowHz: 4, highHz: 8 }, over: { lowHz: 13, highHz: 21 }, direction: 'down' },
    sites: [
      ['Cz', 'Fz'],
      ['Fp1', 'Fp2'],
    ],
  },
  smr: {
    name: 'SMR up',
    about: 'Rewards the sensorimotor rhythm, which comes with a still body and an alert mind.',
    advice: 'Keep your body still and your mind alert.',
    goal: { band: { lowHz: 12, highHz: 15 }, direction: 'up' },
    sites: [
      ['C3', 'C4', 'Cz'],
      ['T7', 'T8', 'T3', 'T4'],
    ],
  },
  alphaTheta: {
    name: 'Alpha/theta',
    about: 'With closed eyes, rewards theta as it rises over alpha, on the way towards sleep.',
    advice: 'Let go, and drift without falling asleep.',
    goal: { band: { lowHz: 4, highHz: 8 }, over: { lowHz: 8, highHz: 12 }, direction: 'up' },
    eyes: 'closed',
    sites: [
      ['Pz', 'P3', 'P4'],
      ['O1', 'O2', 'Oz'],
    ],
  },
  custom: {
    name: 'Your own band',
    about: 'Rewards more, or less, of any band that you choose.',
    advice: 'Sit comfortably and notice what brings the reward.',
    goal: { band: { lowHz: 15, highHz: 18 }, direction: 'up' },
    sites: [],
  },
};

/** Below this a one-second window cannot separate a band from drift; above it the mains comes near. */
export const BAND_LIMITS: Band = { lowHz: 2, highHz: 45 };

/** The best electrodes for a program among those the headband has; failing that, all of them. */
export function suggestedChannels(program: ProgramId, names: readonly string[]): string[] {
  const choices = PROGRAMS[program].sites.map((site) =>
    names.filter((name) => site.some((wanted) => wanted.toLowerCase() === name.toLowerCase())),
  );
  return choices.find((choice) => choice.length > 0) ?? [...names];
}

/** The plan without some electrodes. If that leaves none, the next best take over; nothing if there are none. */
export function planWithout(plan: Plan, lost: readonly string[], names: readonly string[]): Plan | undefined {
  const sound = (name: string) => !lost.includes(name);
  const kept = plan.channels.filter(sound);
  const channels = kept.length > 0 ? kept : suggestedChannels(plan.program, names.filter(sound));
  return channels.length > 0 ? { ...plan, channels } : undefined;
}

function bandProblem({ lowHz, highHz }: Band, name: string): string | undefined {
  if (!(lowHz >= BAND_LIMITS.lowHz && highHz <= BAND_LIMITS.highHz)) {
    return `Keep ${name} between ${BAND_LIMITS.lowHz} and ${BAND_LIMITS.highHz} Hz.`;
  }
  return highHz - lowHz < 1 ? `Make ${name} at least 1 Hz wide, with the lower edge first.` : undefined;
}

/** Why a plan cannot run, in words for the wearer. */
export function planProblem({ goal, channels, inhibits, threshold }: Plan): string | undefined {
  return [
    bandProblem(goal.band, 'the band'),
    ...inhibits.map(({ band }) => bandProblem(band, 'each inhibit band')),
    typeof threshold === 'number' && !(threshold > 0) ? 'Give the threshold a value above zero.' : undefined,
    channels.length === 0 ? 'Choose at least one electrode.' : undefined,
  ].find((problem) => problem !== undefined);
}

export const bandText = (band: Band) => `${band.lowHz}–${band.highHz} Hz`;

export const goalText = ({ band, over }: Goal) => (over ? `${bandText(band)} over ${bandText(over)}` : bandText(band));

export const planTitle = ({ program, goal }: Plan) =>
  program === 'custom' ? `${bandText(goal.band)} ${goal.direction}` : PROGRAMS[program].name;

export const unitOf = (goal: Goal) => (goal.over ? 'ratio' : 'µV');

export const inhibitText = ({ band, limit }: Inhibit) => `${bandText(band)} above ${Math.round(100 * limit)}%`;
