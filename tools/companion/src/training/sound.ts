import type { Response } from './trainer.ts';

// A phone's speaker gives little below 450 Hz, so every note is above that. Each voice is [Hz, level].
type Voices = readonly (readonly [hz: number, level: number])[];

/** An open fifth on D5. It sounds all through training, and swells with the wearer's lead. */
const HUM: Voices = [
  [587.33, 0.65],
  [880.0, 0.35],
];
/** The reward makes it a major chord. */
const CHORD: Voices = [
  [739.99, 0.5],
  [1174.66, 0.33],
  [1479.98, 0.17],
];
/** Far below the threshold the hum is still there, so that silence always means a pause or a fault. */
const HUM_LEVEL = { least: 0.025, most: 0.2 };
const CHORD_LEVEL = 0.1;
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

export class Sound {
  private audio: { context: AudioContext; hum: GainNode; chord: GainNode } | undefined;

  /** Browsers allow sound only after a tap or a key, so call this from one. */
  unlock(): void {
    if (!this.audio) {
      const context = new AudioContext({ latencyHint: 'interactive' });
      this.audio = { context, hum: held(context, HUM), chord: held(context, CHORD) };
    }
    void this.audio.context.resume();
  }

  /** Call it with every packet. Without a response it falls silent. */
  follow(response: Response | undefined): void {
    if (!this.audio) return;
    const swell = (1 + Math.tanh(response?.lead ?? 0)) / 2;
    glide(this.audio.hum, response ? HUM_LEVEL.least + swell * (HUM_LEVEL.most - HUM_LEVEL.least) : 0);
    glide(this.audio.chord, response?.rewarded ? CHORD_LEVEL : 0);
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

function held(context: AudioContext, voices: Voices): GainNode {
  const output = new GainNode(context, { gain: 0 });
  output.connect(context.destination);
  for (const [frequency, gain] of voices) {
    const voice = new OscillatorNode(context, { frequency });
    voice.connect(new GainNode(context, { gain })).connect(output);
    voice.start();
  }
  return output;
}

function glide({ gain, context: { currentTime } }: GainNode, level: number): void {
  gain.cancelScheduledValues(currentTime);
  gain.setTargetAtTime(level, currentTime, RAMP_SECONDS);
  if (level > 0) gain.setTargetAtTime(0, currentTime + SUSTAIN_SECONDS, RAMP_SECONDS);
}
