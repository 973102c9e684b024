import { type Overruled, type Tick, TICK_SECONDS } from '../training/tick.ts';
import { type Chunk, framesIn, type Interval, type Marker, type SessionRecord, type Summary } from './records.ts';

const INTERVAL_SECONDS = 5;

/** Counts ticks, and averages in the logarithm, where band power is near normal. */
class Tally {
  ticks = 0;
  rewarded = 0;
  inhibited = 0;
  paused = 0;
  private scored = 0;
  private logValues = 0;
  private logThresholds: number | undefined;

  add({ value, threshold, rewarded, inhibited, pause }: Tick): void {
    this.ticks++;
    if (pause) this.paused++;
    if (inhibited) this.inhibited++;
    if (value === undefined) return;
    this.scored++;
    this.logValues += Math.log(value);
    if (threshold !== undefined) this.logThresholds = (this.logThresholds ?? 0) + Math.log(threshold);
    if (rewarded) this.rewarded++;
  }

  get value(): number | undefined {
    return this.scored > 0 ? Math.exp(this.logValues / this.scored) : undefined;
  }

  get threshold(): number | undefined {
    return this.logThresholds === undefined ? undefined : Math.exp(this.logThresholds / this.scored);
  }
}

const secondsOf = (ticks: number) => Number((ticks * TICK_SECONDS).toFixed(1));

const oneTickMore = (seconds = 0) => secondsOf(seconds / TICK_SECONDS + 1);

/** Gathers what only some sessions have. */
class Remarks {
  found: Pick<Summary, 'shedSeconds' | 'overruled' | 'thresholdMoves' | 'countInDoubt'> = {};

  add({ at, shed, overruled, moved: factor = 1, countInDoubt }: Tick): void {
    const { shedSeconds, thresholdMoves = [] } = this.found;
    if (shed) this.note({ shedSeconds: { ...shedSeconds, [shed]: oneTickMore(shedSeconds?.[shed]) } });
    if (overruled) this.note({ overruled: joined(this.found.overruled ?? overruled, overruled) });
    if (factor !== (thresholdMoves.at(-1)?.factor ?? 1)) this.note({ thresholdMoves: [...thresholdMoves, { at, factor }] });
    if (countInDoubt) this.note({ countInDoubt });
  }

  private note(more: Remarks['found']): void {
    this.found = { ...this.found, ...more };
  }
}

/** Each electrode keeps the first fault that it had. */
const joined = (first: Overruled, next: Overruled): Overruled => ({
  unfit: [...first.unfit, ...next.unfit.filter(({ name }) => !first.unfit.some((known) => known.name === name))],
  gaze: first.gaze || next.gaze,
});

/** Reads a session's log from end to end. The log is all it needs, so an interrupted session sums up like any other. */
export async function summarize(session: SessionRecord, chunks: AsyncIterable<Chunk>): Promise<Summary> {
  const { sampleRate } = session.montage;
  const phases = { baseline: new Tally(), training: new Tally(), rest: new Tally(), closing: new Tally(), break: new Tally() };
  const stretches: { first: Tick; tally: Tally }[] = [];
  const pausedSeconds: Summary['pausedSeconds'] = {};
  const markers: Marker[] = [];
  const remarks = new Remarks();
  let [end, blinks, gaps, lostFrames] = [0, 0, 0, 0];

  for await (const chunk of chunks) {
    if (chunk.at > end) gaps++;
    lostFrames += Math.max(0, chunk.at - end);
    end = Math.max(end, chunk.at + framesIn(chunk, session.montage));
    blinks += chunk.blinks.length;
    markers.push(...(chunk.markers ?? []));
    for (const tick of chunk.ticks) {
      let stretch = stretches.at(-1);
      if (stretch?.first.phase !== tick.phase || tick.at - stretch.first.at >= INTERVAL_SECONDS * sampleRate) {
        stretches.push((stretch = { first: tick, tally: new Tally() }));
      }
      stretch.tally.add(tick);
      phases[tick.phase].add(tick);
      if (tick.pause && tick.phase === 'training') pausedSeconds[tick.pause] = oneTickMore(pausedSeconds[tick.pause]);
      remarks.add(tick);
    }
  }

  const intervals = stretches.map(({ first, tally }): Interval => ({
    // A tick stands at the last frame of the time that it covers.
    startSeconds: Math.max(0, (first.at + 1) / sampleRate - TICK_SECONDS),
    seconds: secondsOf(tally.ticks),
    phase: first.phase,
    value: tally.value,
    threshold: tally.threshold,
    rewardedSeconds: secondsOf(tally.rewarded),
    pausedSeconds: secondsOf(tally.paused),
  }));
  return {
    completed: secondsOf(phases.training.ticks) >= session.plan.trainingSeconds,
    seconds: end / sampleRate,
    trainingSeconds: secondsOf(phases.training.ticks),
    rewardedSeconds: secondsOf(phases.training.rewarded),
    pausedSeconds,
    baselineValue: phases.baseline.value,
    trainingValue: phases.training.value,
    closingValue: phases.closing.value,
    blinks,
    gaps,
    lostFrames,
    intervals,
    inhibitedSeconds: secondsOf(phases.training.inhibited) || undefined,
    breakSeconds: secondsOf(phases.break.ticks) || undefined,
    ...remarks.found,
    markers: markers.length > 0 ? markers : undefined,
  };
}

export const totalPausedSeconds = (summary: Summary) => Object.values(summary.pausedSeconds).reduce((a, b) => a + b, 0);

/** The share of unpaused training time that was rewarded. */
export function rewardRate(summary: Summary): number | undefined {
  return summary.trainingValue === undefined
    ? undefined
    : summary.rewardedSeconds / (summary.trainingSeconds - totalPausedSeconds(summary));
}
