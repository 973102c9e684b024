import { useEffect, useRef } from 'preact/hooks';
import { type Cue, Sound } from '../sound/sound.ts';
import type { VoiceId } from '../sound/voices.ts';

const PREVIEW = { seconds: 6, stepMs: 40 };

/** Plays a cue, or else a wearer who starts well short of the threshold, passes it, and falls back. Gives a way to stop. */
function preview(voice: VoiceId, cue: Cue | undefined): () => void {
  const sound = new Sound(cue ? undefined : voice);
  sound.unlock();
  if (cue) sound.cue(cue);
  const began = performance.now();
  const steps = setInterval(() => {
    const share = (performance.now() - began) / (1000 * PREVIEW.seconds);
    const lead = -0.2 - 1.3 * Math.cos(2 * Math.PI * share);
    if (share < 1) sound.follow({ lead, rewarded: lead > 0 });
    else stop();
  }, PREVIEW.stepMs);
  function stop(): void {
    clearInterval(steps);
    sound.close();
  }
  return stop;
}

/** A way to hear a sound, to be called from a tap. The next one ends it, and so does leaving the screen. */
export function usePreview(): (voice: VoiceId, cue?: Cue) => void {
  const stop = useRef<() => void>(undefined);
  useEffect(() => () => stop.current?.(), []);
  return (voice, cue) => {
    stop.current?.();
    stop.current = preview(voice, cue);
  };
}
