/** What the channels of a stream are. */
export interface Montage {
  readonly names: readonly string[];
  readonly sampleRate: number;
  /** The voltage of code 2^23. */
  readonly fullScaleMicrovolts: number;
  readonly mainsHz: number;
}

/** Consecutive frames of converter codes, channel by channel within each frame. */
export interface Block {
  /** The first frame's place in time, in frames. It never goes back, and a jump is a gap. */
  readonly at: number;
  readonly frames: number;
  readonly cleaned: Int32Array;
  /** The very same array as `cleaned` when nothing was subtracted. */
  readonly raw: Int32Array;
  readonly muscle: boolean;
  readonly movement: boolean;
  readonly settling: boolean;
  /** A bit for each channel that is off the skin or railed. */
  readonly badChannels: number;
  /** Whether the headband has reported a blink since the block before. */
  readonly blinked?: boolean;
  /** Whether the headband is unsure how many frames it missed, so that times may be off by a few. */
  readonly countInDoubt?: boolean;
  readonly shed?: Shed;
}

/** What a headband that cannot keep up has put aside: learning blinks, or removing them too. */
export type Shed = 'learning' | 'cleaning';

/** A stretch of time, in frames. */
export interface Span {
  readonly at: number;
  readonly frames: number;
}

export const MAINS_HZ = [50, 60] as const;

export const FULL_SCALE_CODES = 2 ** 23;

export const microvoltsPerCode = (montage: Montage) => montage.fullScaleMicrovolts / FULL_SCALE_CODES;

/** One of a block's cleaned frames, in microvolts. */
export function frameOf({ cleaned }: Block, index: number, montage: Montage): Float64Array {
  const [frame, scale] = [new Float64Array(montage.names.length), microvoltsPerCode(montage)];
  for (let channel = 0; channel < frame.length; channel++)
    frame[channel] = (cleaned[index * frame.length + channel] ?? 0) * scale;
  return frame;
}
