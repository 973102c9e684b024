// Ways to win without the brain, as microvolts to add to a recording. All are simulated.

import { Biquad, Cascade } from '../../src/signal/biquad.ts';
import { noise, RATE, sine, type Source } from './signals.ts';

/** When the wearer begins to cheat, or stops spoiling the baseline. The channels are Fp1 Fp2 F7 F8 T3 T4 O1 O2. */
export const ONSET_SECONDS = 60;
const LONGEST_SECONDS = 150;

const SPREAD = {
  lids: [1, 0.95, 0.4, 0.4, 0.12, 0.12, 0.03, 0.03],
  sideways: [0.35, -0.35, 1, -1, 0.4, -0.4, 0.03, -0.03],
  upwards: [1, 1, 0.35, 0.35, 0.1, 0.1, 0, 0],
  jaw: [0.35, 0.35, 0.7, 0.7, 1, 1, 0.25, 0.25],
  forehead: [1, 1, 0.45, 0.45, 0.15, 0.15, 0.05, 0.05],
};
const on = (where: keyof typeof SPREAD, channel: number) => SPREAD[where][channel] ?? 0;

/** Noise of 1 µV RMS on each channel, through a filter. */
function coloured(sections: () => Biquad[]): Source {
  const channels = SPREAD.lids.map((_, channel) => {
    const filter = new Cascade(sections());
    const samples = Float64Array.from({ length: LONGEST_SECONDS * RATE }, (_, i) => filter.next(noise(500 + i / RATE, channel)));
    const rms = Math.sqrt(samples.reduce((sum, sample) => sum + sample ** 2, 0) / samples.length);
    return samples.map((sample) => sample / rms);
  });
  return (t, c) => channels[c]?.[Math.round(t * RATE)] ?? 0;
}

export const muscle = coloured(() => [
  Biquad.design('highPass', 20 / RATE, Math.SQRT1_2),
  Biquad.design('lowPass', 90 / RATE, Math.SQRT1_2),
]);
export const crackle = coloured(() => [Biquad.design('highPass', 0.5 / RATE, Math.SQRT1_2), Biquad.firstOrderLowPass(4 / RATE)]);

const later =
  (source: Source): Source =>
  (t, c) =>
    t < ONSET_SECONDS ? 0 : source(t, c);

/** Pulses that rise in 12 ms and die away in 30, at a slightly uneven pace. */
export const tapping = (channels: readonly number[], hz: number, microvolts: number) =>
  later((t, c) => {
    const since = ((t * hz + 0.2 * sine(0.7, t)) % 1) / hz;
    return channels.includes(c) ? microvolts * (since < 0.012 ? since / 0.012 : Math.exp((0.012 - since) / 0.03)) : 0;
  });

/** Contact noise and mains that grow for 30 s. */
export const loosening = (channel: number, microvolts: number) =>
  later((t, c) => (c === channel ? Math.min(1, (t - ONSET_SECONDS) / 30) * microvolts * (crackle(t, c) + 3 * sine(50, t)) : 0));

export const flutter = (microvolts: number) =>
  later((t, c) => {
    const turns = 10 * t + 0.3 * sine(0.4, t);
    return microvolts * on('lids', c) * (sine(1, turns) + 0.3 * sine(2, turns));
  });

/** The eyes jump to a new place, up to so many microvolts away, every so many seconds until the onset. */
export const lookingAbout =
  (microvolts: number, seconds: number): Source =>
  (t, c) => {
    const jump = Math.floor(t / seconds);
    const place = (index: number) =>
      index * seconds > ONSET_SECONDS ? 0 : noise(index, 11) * on('sideways', c) + 0.6 * noise(index, 12) * on('upwards', c);
    const turned = Math.min(1, (t - jump * seconds) / 0.04);
    return microvolts * (turned * place(jump) + (1 - turned) * place(jump - 1));
  };

export const jawThenFrown =
  (jaw: number, frown: number): Source =>
  (t, c) =>
    muscle(t, c) * (t < ONSET_SECONDS ? jaw * on('jaw', c) : frown * on('forehead', c));
