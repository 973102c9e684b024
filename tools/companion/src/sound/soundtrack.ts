import { computed, effect, type ReadonlySignal } from '@preact/signals';
import type { Session } from '../training/session.ts';
import type { Player } from './player.ts';
import { type Cue, Sound } from './sound.ts';
import type { VoiceId } from './voices.ts';

const REPEAT_MS = 5000;

/** Plays one session, in a built-in voice or the wearer's own file. With closed eyes, this is all that they know of it. */
export class Soundtrack {
  readonly player: Player | undefined;
  private readonly sound: Sound;

  constructor(source: VoiceId | Player) {
    [this.sound, this.player] = typeof source === 'string' ? [new Sound(source), undefined] : [new Sound(undefined), source];
  }

  /** Browsers allow sound only after a tap or a key, so call this from one. */
  unlock(): void {
    this.sound.unlock();
    this.player?.unlock();
  }

  /** Plays until the returned function is called. */
  accompany(session: Session, flowing: ReadonlySignal<boolean>, on: () => boolean): () => void {
    const { sound, player } = this;
    const audible = computed(on);
    const play = (cue: Cue) => audible.peek() && sound.cue(cue);
    const stage = computed(() => session.feedback.value.stage);
    const warning = computed((): Cue | undefined => {
      const { pause, onBreak, culprits } = session.feedback.value;
      // A lost packet passes by itself. A lost link or a bad electrode needs the wearer's eyes and hands.
      const electrode = pause === 'contact' || (pause === 'unfit' && culprits.unfit.some(({ fault }) => fault !== 'muscle'));
      if (!flowing.value || (electrode && !onBreak)) return 'lost';
      return pause && pause !== 'settling' && !onBreak ? 'paused' : undefined;
    });
    let lastStage = stage.value;

    const effects = [
      effect(() => sound.follow(audible.value ? session.response.value : undefined)),
      effect(() => {
        if (!player) return;
        if (!flowing.value || session.feedback.value.onBreak || stage.value === 'rest') player.stop();
        // A baseline in silence could not be compared with training under music or a film.
        else player.follow(stage.value === 'training' ? (session.response.value ?? 'paused') : 'steady', audible.value);
      }),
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
      player?.stop();
    };
  }
}
