import type { Block, Span } from '../signal/block.ts';
import type { Tick } from '../training/tick.ts';
import type { History } from './database.ts';
import { type Chunk, type Marker, packCodes, type SessionRecord } from './records.ts';

/** Writes a session's log as it happens, a second at a time, and keeps nothing that has been stored. */
export class Recorder {
  private readonly unsaved = new Set<Chunk>();
  private storing = false;
  private at = 0;
  private receivedAt = 0;
  private cleaned: number[] = [];
  private raw: number[] = [];
  private ticks: Tick[] = [];
  private blinks: Span[] = [];
  private markers: Marker[] = [];

  constructor(
    private readonly history: History,
    private readonly session: SessionRecord,
    private sequence: number,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  /** The block's and the ticks' times count from the session's start. */
  add(block: Block, ticks: readonly Tick[]): void {
    if (block.at !== this.at + this.frames) {
      this.seal();
      this.at = block.at;
    }
    this.receivedAt = Date.now();
    this.cleaned.push(...block.cleaned);
    this.raw.push(...block.raw);
    this.ticks.push(...ticks);
    if (this.frames >= this.session.montage.sampleRate) this.seal();
  }

  addBlink(blink: Span): void {
    this.blinks.push(blink);
  }

  addMarker(marker: Marker): void {
    this.markers.push(marker);
    this.seal();
  }

  /** Starts to store what has gathered, and gives every chunk that the database has not confirmed yet. */
  seal(): Chunk[] {
    if (this.cleaned.length + this.blinks.length + this.markers.length > 0) this.unsaved.add(this.takeChunk());
    if (!this.storing) this.store().catch(this.onFailure);
    return [...this.unsaved];
  }

  /** Resolves once everything is stored, trying again what failed. */
  async finish(): Promise<void> {
    await this.history.append(this.seal());
  }

  /** One transaction at a time, with all that has gathered, so that slow storage catches up and never falls behind. */
  private async store(): Promise<void> {
    this.storing = true;
    try {
      while (this.unsaved.size > 0) {
        const chunks = [...this.unsaved];
        await this.history.append(chunks);
        for (const chunk of chunks) this.unsaved.delete(chunk);
      }
    } finally {
      this.storing = false;
    }
  }

  private get frames(): number {
    return this.cleaned.length / this.session.montage.names.length;
  }

  private takeChunk(): Chunk {
    const { at, receivedAt, cleaned, raw, ticks, blinks, markers } = this;
    this.at += this.frames;
    [this.cleaned, this.raw, this.ticks, this.blinks, this.markers] = [[], [], [], [], []];
    return {
      session: this.session.id,
      sequence: this.sequence++,
      at,
      receivedAt,
      cleaned: packCodes(cleaned),
      ...(raw.some((code, i) => code !== cleaned[i]) && { raw: packCodes(raw) }),
      ticks,
      blinks,
      ...(markers.length > 0 && { markers }),
    };
  }
}
