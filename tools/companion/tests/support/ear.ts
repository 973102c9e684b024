import type { Page } from 'playwright-core';

export interface Heard {
  /** Milliseconds since 1970, at the middle of the samples. */
  time: number;
  rms: number;
  /** The strongest frequency. */
  hz: number;
  /** The share of the power that a phone's speaker would lose. */
  below450Hz: number;
}

interface Listening {
  heard: Heard[];
}

/** Runs in the page. It listens to all that goes to the speaker, a hundred times a second. */
export function installEar(): void {
  const heard: Heard[] = ((window as unknown as Listening).heard = []);
  const ears = new WeakMap<BaseAudioContext, AnalyserNode>();
  function earOf(context: BaseAudioContext): AnalyserNode {
    const ear = ears.get(context) ?? new AnalyserNode(context, { fftSize: 2048, smoothingTimeConstant: 0 });
    if (ears.has(context)) return ear;
    ears.set(context, ear);
    const [samples, decibels] = [new Float32Array(ear.fftSize), new Float32Array(ear.frequencyBinCount)];
    const binHz = context.sampleRate / ear.fftSize;
    const sum = (values: Float32Array) => values.reduce((a, b) => a + b, 0);
    setInterval(() => {
      if (context.state !== 'running') return;
      ear.getFloatTimeDomainData(samples);
      ear.getFloatFrequencyData(decibels);
      const power = decibels.map((level) => 10 ** (level / 10));
      heard.push({
        time: Date.now() - 500 / binHz,
        rms: Math.sqrt(sum(samples.map((sample) => sample ** 2)) / samples.length),
        hz: power.indexOf(Math.max(...power)) * binHz,
        below450Hz: sum(power.subarray(0, 450 / binHz)) / sum(power),
      });
    }, 10);
    return ear;
  }
  const connect: (to: AudioNode) => AudioNode = Reflect.get(AudioNode.prototype, 'connect');
  Object.assign(AudioNode.prototype, {
    connect(this: AudioNode, to: AudioNode) {
      if (to instanceof AudioDestinationNode) connect.call(this, earOf(this.context));
      return connect.call(this, to);
    },
  });
}

/** What has sounded since the last call. */
export const listen = (page: Page) => page.evaluate(() => (window as unknown as Listening).heard.splice(0));

/** A note that only this sound has, Hz. */
export const NOTES = { hum: 587, paused: 494, lost: 1397, silence: 0 };

/** Waits for a sound, and forgets all up to it. */
export async function hear(page: Page, sound: keyof typeof NOTES): Promise<void> {
  await page.waitForFunction(
    (wanted) => {
      const { heard } = window as unknown as Listening;
      const found = heard.findIndex(({ rms, hz }) => (wanted ? rms > 0.01 && Math.abs(hz - wanted) < 24 : rms < 0.001));
      return heard.splice(0, found + 1).length > 0;
    },
    NOTES[sound],
    { polling: 50 },
  );
}
