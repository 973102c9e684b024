// The shared recordings as the firmware sends them, and offline measures that owe nothing to the trainer's own.

import { type Streamed, streamOf } from '../replay/firmware.ts';
import { microvoltsPerCode } from '../src/signal/block.ts';
import { type Band, Spectrum, WINDOW_FRAMES } from '../src/signal/spectrum.ts';
import { inRepository } from '../tests/support/needs.ts';
import { RATE, type Source } from '../tests/support/signals.ts';

export const PEOPLE = ['e0', 'e1', 'e2', 'e3', 'm3', 'm5', 'm9', 'm14'];

export const sharedFile = (name: string) => inRepository(`../shared/data/${name}`);

export const shared = (name: string, cleaning = true) => streamOf(`sim:${sharedFile(name)}`, cleaning);

export const percent = (share: number) => (Number.isNaN(share) ? '' : `${(100 * share).toFixed(0)} %`);

export const row = (...cells: (string | number)[]) => console.log(`| ${cells.join(' | ')} |`);

export function sourceOf({ blocks, montage }: Streamed, version: 'raw' | 'cleaned'): Source {
  const codes = blocks.flatMap((block) => [...block[version]]);
  return (seconds, channel) =>
    (codes[Math.round(seconds * RATE) * montage.names.length + channel] ?? 0) * microvoltsPerCode(montage);
}

/** µV RMS in a band, during one whole second. */
export function rmsIn(source: Source, second: number, channel: number, band: Band): number {
  // The window is a little longer than a second, and must not reach past either end of the file.
  const first = Math.max(0, second + 1 - WINDOW_FRAMES / RATE);
  const spectrum = new Spectrum(RATE);
  for (let frame = 0; frame < WINDOW_FRAMES; frame++) spectrum.push(source(first + frame / RATE, channel));
  spectrum.update();
  return Math.sqrt(spectrum.power(band));
}
