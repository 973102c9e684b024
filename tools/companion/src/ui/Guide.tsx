import { preferences } from '../app/preferences.ts';
import type { Cue } from '../sound/sound.ts';
import { VOICES } from '../sound/voices.ts';
import { PROGRAMS } from '../training/plan.ts';
import { Title } from './controls.tsx';
import { Icon } from './Icon.tsx';
import { usePreview } from './preview.ts';

const CUES: readonly (readonly [Cue, string, string])[] = [
  ['paused', 'A pause', 'Two knocks: relax, and keep still.'],
  ['lost', 'Signal lost', 'Falling notes: look at the phone.'],
  ['finished', 'The end', 'Rising notes: the session is over.'],
];

export function CableWarning() {
  return (
    <section class="card note warning">
      <h2>Never wear it on a cable</h2>
      <p>Use its battery alone, with nothing plugged in. It is not a medical device; with epilepsy, ask your doctor first.</p>
    </section>
  );
}

/** What a wearer needs to know once. */
export function GuideScreen() {
  return (
    <>
      <header>
        <a class="button round" href={preferences.value.introduced ? '#settings' : '#fit'} aria-label="Back">
          <Icon name="back" />
        </a>
        <Title>Guide</Title>
      </header>
      <CableWarning />
      <section class="card note">
        <h2>Its passkey</h2>
        <p>
          The phone asks for six digits. With the headband off your head, plug its USB port into a computer and open that port in
          a serial terminal at 921600 baud. It prints them every few seconds. Note them, and unplug it.
        </p>
      </section>
      <section class="card note">
        <h2>The programs</h2>
        <p>
          Each session measures your baseline first. Then a sun rises and a sound swells as a rhythm of your brain moves the way
          you train it.
        </p>
        <dl>
          {Object.values(PROGRAMS).map(({ name, about }) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{about}</dd>
            </div>
          ))}
        </dl>
      </section>
      <SoundPreview />
    </>
  );
}

function SoundPreview() {
  const { voice } = preferences.value;
  const play = usePreview();
  return (
    <section class="card rows note">
      <h2>Hear the sounds</h2>
      {[[undefined, 'Training', VOICES[voice].about] as const, ...CUES].map(([cue, label, meaning]) => (
        <button key={label} class="row" onClick={() => play(voice, cue)}>
          <span>
            {label} <small>{meaning}</small>
          </span>
          <Icon name="sound" />
        </button>
      ))}
    </section>
  );
}
