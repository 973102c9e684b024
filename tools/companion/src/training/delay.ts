import { RAMP_SECONDS } from '../sound/sound.ts';
import { meterFor } from './meter.ts';
import type { Goal } from './plan.ts';
import { TICK_SECONDS } from './tick.ts';

/** An allowance for the converter's filter, filling a packet, and the wait for the radio. */
const LINK_SECONDS = 0.05;
const SETTLE_SECONDS = 6;

/** Doubles a rhythm in the middle of the goal's band, and times the meter to halfway. */
function meterSeconds(goal: Goal, sampleRate: number): number {
  const meter = meterFor(goal, [0], sampleRate);
  const frames = SETTLE_SECONDS * sampleRate;
  const wave = (band: Goal['over'], frame: number) =>
    band ? Math.sin((Math.PI * (band.lowHz + band.highHz) * frame) / sampleRate) : 0;
  const values = Array.from({ length: 2 * frames }, (_, frame) => {
    meter.push(Float64Array.of((frame < frames ? 1 : 2) * wave(goal.band, frame) + wave(goal.over, frame)));
    if (frame % Math.round(TICK_SECONDS * sampleRate) === 0) meter.tick?.();
    return meter.value;
  });
  const halfway = ((values[frames - 1] ?? 0) + (values.at(-1) ?? 0)) / 2;
  return values.slice(frames).findIndex((value) => value >= halfway) / sampleRate;
}

/** From a change at the electrode to half the change in the sound, as it leaves the app. The phone's audio adds its own. */
export function feedbackDelaySeconds(goal: Goal, sampleRate: number, cleanerFrames: number): number {
  return Number(
    (cleanerFrames / sampleRate + LINK_SECONDS + meterSeconds(goal, sampleRate) + Math.LN2 * RAMP_SECONDS).toFixed(2),
  );
}
