// The built-in sounds, made on the spot. A phone's speaker gives little below 450 Hz, so all of each lies above that.

/** Two sounds that run all the time, each with a peak near 1. The feedback only turns them up and down. */
export interface Voice {
  /** It swells with the wearer's lead. */
  readonly bed: AudioNode;
  readonly reward: AudioNode;
}

type Notes = readonly (readonly [hz: number, level: number])[];

/** An open fifth on D5, and what makes it a major chord. */
const FIFTH: Notes = [
  [587.33, 0.65],
  [880.0, 0.35],
];
const CHORD: Notes = [
  [739.99, 0.5],
  [1174.66, 0.33],
  [1479.98, 0.17],
];
/** D major pentatonic, in which any notes agree. */
const SCALE_HZ = [587.33, 659.26, 739.99, 880, 987.77, 1174.66, 1318.51, 1479.98];
/** Strikes come often enough that even a short reward holds two. */
const CHIMES = { strikes: 61, apartSeconds: 0.36, decaySeconds: 0.45, decays: 6 };
/** Ample for these notes, and half the work of making them at the speaker's own rate. */
const LOOP_RATE = 24_000;
const SURF = { seconds: 7, centreHz: 1300, sweepHz: 400, waveHz: 0.11 };

function held(context: AudioContext, notes: Notes): AudioNode {
  const output = new GainNode(context);
  for (const [frequency, gain] of notes) {
    const tone = new OscillatorNode(context, { frequency });
    tone.connect(new GainNode(context, { gain })).connect(output);
    tone.start();
  }
  return output;
}

function looped(context: AudioContext, seconds: number, fill: (samples: Float32Array) => void): AudioNode {
  const buffer = context.createBuffer(1, Math.round(seconds * LOOP_RATE), LOOP_RATE);
  fill(buffer.getChannelData(0));
  const source = new AudioBufferSourceNode(context, { buffer, loop: true });
  source.start();
  return source;
}

/** Noise through a band that rolls slowly up and down. Its level stays, since that is the feedback's to change. */
function surf(context: AudioContext): AudioNode {
  const noise = looped(context, SURF.seconds, (samples) => samples.forEach((_, i) => (samples[i] = 4 * Math.random() - 2)));
  const band = new BiquadFilterNode(context, { type: 'bandpass', frequency: SURF.centreHz, Q: 0.9 });
  held(context, [[SURF.waveHz, SURF.sweepHz]]).connect(band.frequency);
  return noise.connect(band).connect(new BiquadFilterNode(context, { type: 'highpass', frequency: 500 }));
}

/** A tune that wanders over the scale, and is new in each session. */
function chimes(context: AudioContext): AudioNode {
  const { strikes, apartSeconds, decaySeconds, decays } = CHIMES;
  return looped(context, strikes * apartSeconds, (samples) => {
    let degree = 0;
    for (let strike = 0; strike < strikes; strike++) {
      degree = (degree + 1 + Math.floor(Math.random() * 4)) % SCALE_HZ.length;
      const [first, step] = [Math.round(strike * apartSeconds * LOOP_RATE), (2 * Math.PI * (SCALE_HZ[degree] ?? 0)) / LOOP_RATE];
      const fade = Math.exp(-1 / (decaySeconds * LOOP_RATE));
      for (let i = 0, level = 1; i < decays * decaySeconds * LOOP_RATE; i++, level *= fade) {
        const at = (first + i) % samples.length;
        samples[at] = (samples[at] ?? 0) + Math.min(1, i / (0.005 * LOOP_RATE)) * level * Math.sin(step * i);
      }
    }
  });
}

export const VOICES = {
  hum: {
    name: 'Hum',
    about: 'A hum swells as you come closer, and becomes a chord while you are rewarded.',
    make: (context: AudioContext): Voice => ({ bed: held(context, FIFTH), reward: held(context, CHORD) }),
  },
  surf: {
    name: 'Surf',
    about: 'The sea comes nearer, and a chord sounds over it while you are rewarded.',
    make: (context: AudioContext): Voice => ({ bed: surf(context), reward: held(context, CHORD) }),
  },
  chimes: {
    name: 'Chimes',
    about: 'One soft note swells, and chimes play while you are rewarded.',
    make: (context: AudioContext): Voice => ({ bed: held(context, [[587.33, 0.5]]), reward: chimes(context) }),
  },
};

export type VoiceId = keyof typeof VOICES;
