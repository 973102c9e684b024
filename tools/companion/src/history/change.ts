// How far training lay from the baseline, and how much of that chance would explain.

import { mean } from '../signal/statistics.ts';
import type { Interval, SessionRecord } from './records.ts';

/** Intervals with less usable signal than this say too little, and so does a phase with fewer of them. */
const LEAST = { seconds: 2, intervals: 4 };
/** Neighbouring intervals are alike, so it takes this many to be worth one independent value. */
const INTERVALS_PER_VALUE = 2;
/**
 * A rhythm also wanders from minute to minute, which no baseline is long enough to show. This is the standard deviation
 * of that, in the logarithm, in people who train nothing. A ratio of powers wanders more than an amplitude.
 */
const WANDER = { amplitude: 0.12, ratio: 0.24 };
/** Standard deviations on either side that hold 95 %. */
const REACH = 2;

/** Fractions of the baseline: 0.1 is a tenth more. */
export interface Change {
  readonly estimate: number;
  readonly low: number;
  readonly high: number;
  /** Better is towards the goal. It is unclear while the range includes no change at all. */
  readonly verdict: 'better' | 'worse' | 'unclear';
}

const logsOf = (intervals: readonly Interval[], wanted: Interval['phase']) =>
  intervals.flatMap(({ phase, value, seconds, pausedSeconds }) =>
    phase === wanted && value !== undefined && seconds - pausedSeconds >= LEAST.seconds ? [Math.log(value)] : [],
  );

function variance(values: readonly number[]): number {
  const centre = mean(values);
  return (values.length * mean(values.map((value) => (value - centre) ** 2))) / (values.length - 1);
}

const varianceOfMean = (logs: readonly number[]) => (INTERVALS_PER_VALUE * variance(logs)) / logs.length;

/** How much stretches of training, each as long as the baseline, differ among themselves. A baseline can be that far off too. */
function varianceOfStretches(training: readonly number[], length: number): number {
  const means = Array.from({ length: Math.floor(training.length / length) }, (_, i) =>
    mean(training.slice(i * length, (i + 1) * length)),
  );
  return means.length < LEAST.intervals ? 0 : variance(means);
}

/** Nothing for a session that is too short to tell. */
export function changeOf({ plan: { goal }, summary }: Pick<SessionRecord, 'plan' | 'summary'>): Change | undefined {
  const { baselineValue, trainingValue, intervals = [] } = summary ?? {};
  const [before, during] = [logsOf(intervals, 'baseline'), logsOf(intervals, 'training')];
  if (!baselineValue || !trainingValue || Math.min(before.length, during.length) < LEAST.intervals) return undefined;
  const shift = Math.log(trainingValue / baselineValue);
  const usual = varianceOfMean(before) + WANDER[goal.over ? 'ratio' : 'amplitude'] ** 2;
  const doubt = REACH * Math.sqrt(Math.max(usual, varianceOfStretches(during, before.length)) + varianceOfMean(during));
  const towardsGoal = shift > 0 === (goal.direction === 'up');
  return {
    estimate: Math.expm1(shift),
    low: Math.expm1(shift - doubt),
    high: Math.expm1(shift + doubt),
    verdict: Math.abs(shift) <= doubt ? 'unclear' : towardsGoal ? 'better' : 'worse',
  };
}
