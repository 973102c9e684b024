import { useRef } from 'preact/hooks';
import type { App } from '../app/app.ts';
import { prefer, preferences } from '../app/preferences.ts';
import { type VoiceId, VOICES } from '../sound/voices.ts';
import { Segments } from './controls.tsx';
import { Icon } from './Icon.tsx';
import { usePreview } from './preview.ts';

const FOLLOWS = { audio: 'Its volume follows', video: 'Its brightness and volume follow' };

/** A built-in sound, or a file of the wearer's own. */
export function FeedbackChoice({ app }: { app: App }) {
  const picker = useRef<HTMLInputElement>(null);
  const play = usePreview();
  const player = app.player.value;
  const { voice, sound } = preferences.value;

  function chooseVoice(chosen: VoiceId | undefined): void {
    if (!chosen) return;
    prefer({ voice: chosen });
    app.run(app.chooseFile(undefined));
    if (sound) play(chosen);
  }
  function load(input: HTMLInputElement): void {
    const file = input.files?.[0];
    // The same file can then be chosen again.
    input.value = '';
    app.notice.value = undefined;
    if (file) app.run(app.chooseFile(file));
  }
  return (
    <>
      <Segments<VoiceId | undefined>
        label="Feedback"
        value={player ? undefined : voice}
        onChange={chooseVoice}
        options={(Object.keys(VOICES) as VoiceId[]).map((id) => [id, VOICES[id].name])}
      />
      <div class={player ? 'card rows own chosen' : 'card rows own'}>
        <button class="row" onClick={() => picker.current?.click()}>
          <span>
            {player?.name ?? 'Your own music or video'}{' '}
            <small>{player ? `${FOLLOWS[player.medium]} the reward.` : 'The file never leaves this phone.'}</small>
          </span>
          <Icon name={player ? 'check' : 'plus'} />
        </button>
      </div>
      <input ref={picker} type="file" accept="audio/*,video/*" hidden onChange={(event) => load(event.currentTarget)} />
    </>
  );
}
