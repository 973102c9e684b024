import { remember } from './statistics.ts';

/** One packet. Over a longer gap a guess would be most of what a meter sees. */
const LONGEST_FRAMES = 6;
/** Half a second to learn from, of which no more than a fifth may itself be guessed. */
const PAST = { frames: 125, mostGuessed: 25 };
/** Two terms for each line: the mains, its harmonics, and the strongest rhythms. */
const ORDER = 16;

/**
 * Guesses a few lost frames, so that filters run on as if none were. A straight line would not do: it cuts a notch in the
 * mains, which can be a hundred times the EEG, and that rings in every band. The guesses are never stored.
 */
export class Bridge {
  private past: { frame: Float64Array; guessed: boolean }[] = [];

  /** Takes a frame of microvolts that has arrived. */
  push(frame: Float64Array): void {
    remember(this.past, { frame, guessed: false }, PAST.frames);
  }

  /** The `lost` frames before `next`; nothing if they are too many. */
  span(lost: number, next: Float64Array): Float64Array[] | undefined {
    const guessed = this.past.filter((one) => one.guessed).length + lost;
    if (lost < 0 || lost > LONGEST_FRAMES || this.past.length < PAST.frames || guessed > PAST.mostGuessed) {
      this.past = [];
      return undefined;
    }
    const channels = Array.from(next, (end, channel) =>
      between(
        this.past.map(({ frame }) => frame[channel] ?? 0),
        lost,
        end,
      ),
    );
    const frames = Array.from({ length: lost }, (_, i) => Float64Array.from(channels, (samples) => samples[i] ?? 0));
    for (const frame of frames) remember(this.past, { frame, guessed: true }, PAST.frames);
    return frames;
  }
}

/** Continues the samples by linear prediction of their steps, and leans the result so that it meets `end`. */
function between(past: readonly number[], lost: number, end: number): number[] {
  const steps = past.slice(1).map((sample, i) => sample - (past[i] ?? 0));
  const weights = predictor(steps);
  let level = past.at(-1) ?? 0;
  const guesses = Array.from({ length: lost + 1 }, () => {
    const step = weights.reduce((sum, weight, back) => sum + weight * (steps.at(-1 - back) ?? 0), 0);
    steps.push(step);
    return (level += step);
  });
  return guesses.slice(0, lost).map((guess, i) => guess + ((end - level) * (i + 1)) / (lost + 1));
}

/** The weights of earlier values, newest first, by Burg's method, whose predictions cannot grow without bound. */
function predictor(values: readonly number[]): number[] {
  const [forward, backward] = [Float64Array.from(values), Float64Array.from(values)];
  let weights: number[] = [];
  for (let order = 1; order <= ORDER; order++) {
    let [shared, energy] = [0, 0];
    for (let i = order; i < values.length; i++) {
      const [f, b] = [forward[i] ?? 0, backward[i - 1] ?? 0];
      shared += 2 * f * b;
      energy += f * f + b * b;
    }
    const reflection = shared / energy || 0;
    for (let i = values.length - 1; i >= order; i--) {
      const [f, b] = [forward[i] ?? 0, backward[i - 1] ?? 0];
      forward[i] = f - reflection * b;
      backward[i] = b - reflection * f;
    }
    weights = [...weights.map((weight, i, all) => weight - reflection * (all.at(-1 - i) ?? 0)), reflection];
  }
  return weights;
}
