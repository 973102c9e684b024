import type { Response } from '../training/scorer.ts';
import { type VoiceId, VOICES } from './voices.ts';

/** Far below the threshold the bed is still there, so that silence always means a pause or a fault. */
const BED_LEVEL = { least: 0.025, most: 0.2 };
const REWARD_LEVEL = 0.1;
/** The time constant of every change: as short as it can be without a click or a rasp. */
export const RAMP_SECONDS = 0.04;
/** The sound fades unless it is renewed, so a stalled stream or a frozen page cannot leave it rewarding. */
const SUSTAIN_SECONDS = 0.8;

/** Struck notes, unlike the held ones of feedback, and each with a rhythm of its own. */
const CUES = {
  /** One long note: a phase begins. */
  bell: { notes: [1174.66], apart: 0, decay: 0.6 },
  /** Three rising notes: the session is over. */
  finished: { notes: [587.33, 880, 1174.66], apart: 0.3, decay: 0.6 },
  /** Two dry knocks: relax, or keep still. */
  paused: { notes: [493.88, 493.88], apart: 0.16, decay: 0.03 },
  /** Four falling notes, out of key: open your eyes and look at the phone. */
  lost: { notes: [1396.91, 1108.73, 830.61, 622.25], apart: 0.18, decay: 0.09 },
} as const;
const CUE_LEVEL = 0.22;
const CUE_DECAYS = 8;
const LONGEST_CUE_MS = 6000;

export type Cue = keyof typeof CUES;

/** From 0, far short of the threshold, to 1, far past it. */
export const swellOf = ({ lead }: Response) => (1 + Math.tanh(2 * lead)) / 2;

export class Sound {
  private audio: { context: AudioContext; bed: GainNode; reward: GainNode } | undefined;

  /** Without a voice there are only the cues. */
  constructor(private readonly voice: VoiceId | undefined) {}

  /** Browsers allow sound only after a tap or a key, so call this from one. */
  unlock(): void {
    if (!this.audio) {
      const context = new AudioContext({ latencyHint: 'interactive' });
      const voice = this.voice && VOICES[this.voice].make(context);
      this.audio = { context, bed: fader(context, voice?.bed), reward: fader(context, voice?.reward) };
    }
    void this.audio.context.resume();
  }

  /** Call it with every packet. Without a response it falls silent. */
  follow(response: Response | undefined): void {
    if (!this.audio) return;
    glide(this.audio.bed, response ? BED_LEVEL.least + swellOf(response) * (BED_LEVEL.most - BED_LEVEL.least) : 0);
    glide(this.audio.reward, response?.rewarded ? REWARD_LEVEL : 0);
  }

  cue(name: Cue): void {
    if (!this.audio) return;
    const { context } = this.audio;
    const { notes, apart, decay } = CUES[name];
    notes.forEach((frequency, i) => {
      const start = context.currentTime + i * apart;
      const envelope = new GainNode(context, { gain: 0 });
      envelope.gain.setTargetAtTime(CUE_LEVEL, start, 0.005).setTargetAtTime(0, start + 0.03, decay);
      const tone = new OscillatorNode(context, { frequency });
      tone.connect(envelope).connect(context.destination);
      tone.start(start);
      tone.stop(start + 0.03 + CUE_DECAYS * decay);
    });
  }

  /** Lets the last note die away, then frees the audio hardware. */
  close(): void {
    this.follow(undefined);
    const context = this.audio?.context;
    this.audio = undefined;
    setTimeout(() => void context?.close(), LONGEST_CUE_MS);
  }
}

/** Leads a source to the speaker, silent at first. */
export function fader(context: AudioContext, source: AudioNode | undefined): GainNode {
  const output = new GainNode(context, { gain: 0 });
  source?.connect(output);
  output.connect(context.destination);
  return output;
}

export function glide({ gain, context: { currentTime } }: GainNode, level: number): void {
  gain.cancelScheduledValues(currentTime);
  gain.setTargetAtTime(level, currentTime, RAMP_SECONDS);
  if (level > 0) gain.setTargetAtTime(0, currentTime + SUSTAIN_SECONDS, RAMP_SECONDS);
}
