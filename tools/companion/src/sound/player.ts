import type { Response } from '../training/scorer.ts';
import { fader, glide, swellOf } from './sound.ts';

/** Shares of full volume and brightness. Unrewarded, a story can still be followed, and it grows as the reward comes near. */
const LEVEL = { paused: 0.1, least: 0.2, nearly: 0.45, steady: 0.7, rewarded: 1 };

/** What a file is to do: follow a response, play evenly through a baseline, or wait out a pause. */
export type Direction = Response | 'steady' | 'paused';

function levelOf(direction: Direction): number {
  if (typeof direction === 'string') return LEVEL[direction];
  return direction.rewarded ? LEVEL.rewarded : LEVEL.least + Math.min(1, 2 * swellOf(direction)) * (LEVEL.nearly - LEVEL.least);
}

/** The wearer's own audio or video file as the feedback. It is read where it lies: nothing copies, stores or sends it. */
export class Player {
  private audio: { context: AudioContext; volume: GainNode } | undefined;

  private constructor(
    readonly name: string,
    readonly element: HTMLVideoElement,
  ) {}

  /** Rejects, with words for the wearer, if the browser cannot play the file. */
  static async open(file: File): Promise<Player> {
    const element = Object.assign(document.createElement('video'), {
      loop: true,
      playsInline: true,
      disableRemotePlayback: true,
    });
    const playable = new Promise<boolean>((resolve) => {
      element.onloadedmetadata = () => resolve(true);
      element.onerror = () => resolve(false);
    });
    element.src = URL.createObjectURL(file);
    if (await playable) return new Player(file.name, element);
    URL.revokeObjectURL(element.src);
    throw new Error(`This browser cannot play “${file.name}”. Choose an MP3, MP4 or WebM file.`);
  }

  get medium(): 'audio' | 'video' {
    return this.element.videoWidth > 0 ? 'video' : 'audio';
  }

  /** Browsers allow sound only after a tap or a key, so call this from one. */
  unlock(): void {
    if (!this.audio) {
      const context = new AudioContext({ latencyHint: 'interactive' });
      this.audio = { context, volume: fader(context, context.createMediaElementSource(this.element)) };
    }
    void this.audio.context.resume();
  }

  /** Call it with every packet. */
  follow(direction: Direction, audible: boolean): void {
    const level = levelOf(direction);
    this.element.style.opacity = level.toFixed(2);
    if (this.audio) glide(this.audio.volume, audible ? level : 0);
    // A browser may refuse, or pause it when it is moved in the page. The next packet asks again.
    if (this.element.paused) this.element.play().catch(() => undefined);
  }

  /** The file keeps its place, for the next block or the next session. */
  stop(): void {
    this.element.pause();
    this.element.style.opacity = String(LEVEL.paused);
  }

  close(): void {
    this.stop();
    URL.revokeObjectURL(this.element.src);
    void this.audio?.context.close();
  }
}
