import { type Chunk, SAMPLE_BYTES, type SessionRecord } from '../history/records.ts';
import { annotate, type Annotation } from './annotations.ts';
import { bdfHeader } from './bdfHeader.ts';

export type Signal = 'cleaned' | 'raw';

/**
 * A session as a continuous BDF+ file, unfiltered and with all 24 bits. Readers mishandle the discontinuous kind, so a
 * gap, and the rest of the last second, hold the frame before them under an annotation.
 */
export async function toBdf(session: SessionRecord, readLog: () => AsyncIterable<Chunk>, signal: Signal): Promise<Blob> {
  const { names, sampleRate } = session.montage;
  const { annotations, frames } = await annotate(session, readLog());
  if (frames === 0) throw new Error('This session has no samples to export.');
  const records = Math.ceil(frames / sampleRate);
  const padding = records * sampleRate - frames;
  if (padding > 0) annotations.push({ at: frames, frames: padding, text: 'BAD_padding' });

  const lists = annotationLists(annotations, records, sampleRate);
  const annotationSamples = Math.ceil(lists.reduce((most, list) => Math.max(most, list.length), 0) / SAMPLE_BYTES);
  const writer = new RecordWriter(names.length, sampleRate, lists, annotationSamples);
  for await (const chunk of readLog()) {
    writer.holdUntil(chunk.at);
    writer.write(signal === 'raw' ? (chunk.raw ?? chunk.cleaned) : chunk.cleaned);
  }
  writer.holdUntil(records * sampleRate);

  const header = bdfHeader(session, { records, annotationSamples, blinksRemoved: signal === 'cleaned' && session.cleaning });
  return new Blob([header, ...writer.records], { type: 'application/octet-stream' });
}

/** Each record's annotation text: its own start time, then the annotations that begin in it. */
function annotationLists(annotations: readonly Annotation[], records: number, sampleRate: number): Uint8Array[] {
  const seconds = (frames: number) => Number((frames / sampleRate).toFixed(6));
  const lists = Array.from({ length: records }, (_, record) => [`+${record}\x14\x14\0`]);
  for (const { at, frames, text } of annotations) {
    lists[Math.floor(at / sampleRate)]?.push(`+${seconds(at)}\x15${seconds(frames)}\x14${text}\x14\0`);
  }
  return lists.map((list) => new TextEncoder().encode(list.join('')));
}

/** Regroups frames into records, which hold one channel after another. */
class RecordWriter {
  readonly records: Uint8Array<ArrayBuffer>[] = [];
  private readonly frameBytes: number;
  private record = new Uint8Array();
  private latest: Uint8Array;
  private written = 0;

  constructor(
    channels: number,
    private readonly recordFrames: number,
    private readonly annotations: readonly Uint8Array[],
    private readonly annotationSamples: number,
  ) {
    this.frameBytes = channels * SAMPLE_BYTES;
    this.latest = new Uint8Array(this.frameBytes);
  }

  write(frames: Uint8Array): void {
    for (let offset = 0; offset < frames.length; offset += this.frameBytes) {
      this.latest = frames.subarray(offset, offset + this.frameBytes);
      this.holdUntil(this.written + 1);
    }
  }

  holdUntil(frame: number): void {
    for (; this.written < frame; this.written++) {
      const row = this.written % this.recordFrames;
      if (row === 0) this.startRecord();
      for (let i = 0; i < this.frameBytes; i++) {
        const byte = i % SAMPLE_BYTES;
        this.record[(i - byte) * this.recordFrames + row * SAMPLE_BYTES + byte] = this.latest[i] ?? 0;
      }
    }
  }

  private startRecord(): void {
    const sampleBytes = this.frameBytes * this.recordFrames;
    this.record = new Uint8Array(sampleBytes + this.annotationSamples * SAMPLE_BYTES);
    this.record.set(this.annotations[this.records.length] ?? [], sampleBytes);
    this.records.push(this.record);
  }
}
