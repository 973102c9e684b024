import { computed, effect, type ReadonlySignal } from '@preact/signals';
import type { Session } from '../training/session.ts';
import type { Cue, Sound } from '../training/sound.ts';

const REPEAT_MS = 5000;

/** Plays a session until the returned function is called. With closed eyes, this is all that the wearer knows of it. */
export function accompany(session: Session, sound: Sound, flowing: ReadonlySignal<boolean>, on: () => boolean): () => void {
  const audible = computed(on);
  const play = (cue: Cue) => audible.peek() && sound.cue(cue);
  const stage = computed(() => session.feedback.value.stage);
  const warning = computed((): Cue | undefined => {
    const { pause, onBreak } = session.feedback.value;
    // A lost packet passes by itself. A lost link or electrode needs the wearer's eyes and hands.
    if (!flowing.value || (pause === 'contact' && !onBreak)) return 'lost';
    return pause && pause !== 'settling' && !onBreak ? 'paused' : undefined;
  });
  let lastStage = stage.value;

  const effects = [
    effect(() => sound.follow(audible.value ? session.response.value : undefined)),
    effect(() => {
      if (stage.value !== lastStage) play('bell');
      lastStage = stage.value;
    }),
    effect(() => {
      if (session.over.value) play(session.over.value.notice ? 'lost' : 'finished');
    }),
    effect(() => {
      const cue = warning.value;
      if (!cue) return undefined;
      play(cue);
      const again = setInterval(() => play(cue), REPEAT_MS);
      return () => clearInterval(again);
    }),
  ];
  return () => {
    for (const stop of effects) stop();
    sound.close();
  };
}
