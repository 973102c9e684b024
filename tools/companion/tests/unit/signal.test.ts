import { describe, expect, test } from 'vitest';
import { Analyser } from '../../src/signal/analyser.ts';
import { DisplayFilter } from '../../src/signal/displayFilter.ts';
import { Scope } from '../../src/signal/scope.ts';
import { Spectrum, WINDOW_FRAMES } from '../../src/signal/spectrum.ts';
import { blockOf, blocksOf, MONTAGE, noise, RATE, sine, type Source, wearer } from '../support/signals.ts';

/** The largest output between two times. */
function peak(input: (seconds: number) => number, mainsHz: number, from: number, to: number): number {
  const filter = new DisplayFilter(RATE, mainsHz);
  const output = Array.from({ length: to * RATE }, (_, i) => Math.abs(filter.next(input(i / RATE))));
  return Math.max(...output.slice(from * RATE));
}

describe('the display filter', () => {
  test.each([2, 10.1, 20.1])('passes %d Hz', (hz) => {
    expect(peak((t) => sine(hz, t), 50, 8, 12)).toBeCloseTo(1, 1);
  });

  test.each([50, 60])('takes 25 dB off %d Hz mains even if the clock is 2.5 % out', (mainsHz) => {
    for (const clock of [0.975, 1, 1.025])
      expect(peak((t) => sine(mainsHz * clock, t), mainsHz, 8, 12)).toBeLessThan(10 ** (-25 / 20));
  });

  test('does not ring on an offset of 150 mV', () => {
    expect(peak((t) => 150_000 + 20 * sine(10, t), 50, 0, 3)).toBeLessThan(25);
  });
});

describe('band power', () => {
  function power(input: (seconds: number) => number, lowHz: number, highHz: number): number {
    const spectrum = new Spectrum(RATE);
    for (let i = 0; i < WINDOW_FRAMES + 77; i++) spectrum.push(input(i / RATE));
    spectrum.update();
    return spectrum.power({ lowHz, highHz });
  }

  test.each([9.5, 10, 10.3])('of a 20 µV sine at %d Hz is its mean square, in its own band alone', (hz) => {
    const input = (t: number) => 20 * sine(hz, t);
    expect(power(input, 8, 12) / 200).toBeCloseTo(1, 1);
    expect(power(input, 13, 21)).toBeLessThan(0.2);
  });

  test('of two adjoining bands adds up', () => {
    const input = (t: number) => 20 * sine(8.2, t);
    expect(power(input, 4, 8) + power(input, 8, 12)).toBeCloseTo(power(input, 4, 12), 9);
  });

  test('sees no offset, drift or mains', () => {
    expect(power((t) => 150_000 - 3000 * t + 265 * sine(60, t), 4, 21)).toBeLessThan(0.01);
  });
});

describe('the scope', () => {
  const source = wearer(() => 20);

  test('leaves a hole for lost frames and a bad electrode, and does not ring after either', () => {
    const scope = new Scope(MONTAGE);
    scope.push(blockOf(source, 0, 500));
    scope.push(blockOf((t, c) => source(t, c) + 9000, 600, 200, { badChannels: 0b0001 }));
    scope.push(blockOf((t, c) => (c === 0 ? 0 : 9000) + source(t, c), 800, 200));
    const trace = (channel: number, from: number, to: number) =>
      Array.from({ length: to - from }, (_, i) => scope.cleaned.microvolts(channel, from + i));
    expect([...trace(1, 500, 600), ...trace(0, 500, 800)].every(Number.isNaN)).toBe(true);
    expect(Math.max(...[...trace(1, 600, 1000), ...trace(0, 800, 1000)].map(Math.abs))).toBeLessThan(150);
  });

  test('forgets blinks that have scrolled away', () => {
    const scope = new Scope(MONTAGE);
    for (let at = 0; at < 100 * RATE; at += RATE) {
      scope.push(blockOf(source, at, 7));
      scope.addBlink({ at, frames: 50 });
    }
    expect(scope.blinks).toHaveLength(7);
  });
});

describe('the analyser', () => {
  function analysed(rhythm: Source): Analyser {
    const analyser = new Analyser(MONTAGE);
    for (const block of blocksOf((t, c) => 50_000 + 12 * noise(t, c) + rhythm(t, c), 0, 12 * RATE)) analyser.push(block);
    return analyser;
  }

  test.each([8.2, 10.25, 11.9])('finds an alpha peak at %d Hz between its bins, on the channels that have it', (hz) => {
    const analyser = analysed((t, c) => (c >= 2 ? 8 * sine(hz, t) : 0));
    expect(Math.abs((analyser.alphaPeakHz(['O1', 'O2']) ?? 0) - hz)).toBeLessThan(0.1);
    expect(analyser.alphaPeakHz(['Fp1', 'Fp2'])).toBeUndefined();
  });

  test.each([
    [61.4, 20, 60],
    [49, 900, 50],
    [60, 1, undefined],
  ])('takes a line at %d Hz of %d µV for mains of %s', (hz, microvolts, mainsHz) => {
    expect(analysed((t) => microvolts * sine(hz, t)).mainsHz()).toBe(mainsHz);
  });
});
