import { Biquad, Cascade, ElectrodeFilter, fourthOrderButterworth } from '../signal/biquad.ts';
import { MAINS_HZ } from '../signal/block.ts';

/** Where steps, tugs and eye movements are largest. It ends below alpha, so that no amount of alpha looks like one. */
const SLOW_HZ = { low: 1, high: 5 };
const MUSCLE_TOP_HZ = 95;
/** Dry electrodes pick up a millivolt of mains, and the setting may be wrong: so each line gets two wide notches. */
const NOTCH_Q = 4;
const HARMONIC_Q = 2;
/** µV RMS. The converter's own noise is about 0.15, and any scalp gives more than 1. */
const FLAT_MICROVOLTS = 0.3;

/** Measures what is not EEG on one channel: slow swings, muscle, mains hum, and no signal at all. */
export class Sensor {
  /** The size of the newest sample in the slow band and in the muscle band, µV. */
  readonly swing = { slow: 0, muscle: 0 };

  private readonly input: ElectrodeFilter;
  private readonly notches: Cascade;
  private readonly slow: Cascade;
  private readonly muscle: Cascade;
  private squares = { all: 0, slow: 0, muscle: 0, hum: 0 };
  private frames = 0;

  constructor(sampleRate: number, muscleFromHz: number) {
    this.input = new ElectrodeFilter(SLOW_HZ.low / sampleRate);
    this.notches = new Cascade([...MAINS_HZ, ...MAINS_HZ].map((hz) => Biquad.design('notch', hz / sampleRate, NOTCH_Q)));
    this.slow = new Cascade(fourthOrderButterworth('lowPass', SLOW_HZ.high / sampleRate));
    this.muscle = new Cascade([
      ...fourthOrderButterworth('highPass', muscleFromHz / sampleRate),
      Biquad.design('notch', (2 * MAINS_HZ[0]) / sampleRate, HARMONIC_Q),
      Biquad.design('lowPass', MUSCLE_TOP_HZ / sampleRate, Math.SQRT1_2),
    ]);
  }

  push(microvolts: number): void {
    const humming = this.input.next(microvolts);
    const value = this.notches.next(humming);
    this.swing.slow = Math.abs(this.slow.next(value));
    this.swing.muscle = Math.abs(this.muscle.next(value));
    this.squares.all += value ** 2;
    this.squares.slow += this.swing.slow ** 2;
    this.squares.muscle += this.swing.muscle ** 2;
    this.squares.hum += (humming - value) ** 2;
    this.frames++;
  }

  /** µV RMS since the last call; nothing if the channel was flat. */
  take(): { slow: number; muscle: number; hum: number } | undefined {
    const { squares, frames } = this;
    [this.squares, this.frames] = [{ all: 0, slow: 0, muscle: 0, hum: 0 }, 0];
    const rms = (sum: number) => Math.sqrt(sum / frames);
    if (!(rms(squares.all) >= FLAT_MICROVOLTS)) return undefined;
    return { slow: rms(squares.slow), muscle: rms(squares.muscle), hum: rms(squares.hum) };
  }

  restart(): void {
    for (const filter of [this.input, this.notches, this.slow, this.muscle]) filter.restart();
  }
}
