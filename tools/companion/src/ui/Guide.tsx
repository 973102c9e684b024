import { useEffect, useState } from 'preact/hooks';
import { PROGRAMS } from '../training/plan.ts';
import { type Cue, Sound } from '../training/sound.ts';
import { Title } from './controls.tsx';
import { Icon } from './Icon.tsx';

const PREVIEW = { seconds: 6, stepMs: 40 };

const SOUNDS: readonly (readonly [Cue | 'feedback', string, string])[] = [
  ['feedback', 'Training', 'A hum swells as you come closer, and becomes a chord while you are rewarded.'],
  ['paused', 'A pause', 'Two knocks: relax, and keep still.'],
  ['lost', 'Signal lost', 'Falling notes: look at the phone.'],
  ['finished', 'The end', 'Rising notes: the session is over.'],
];

/** What a wearer needs to know once. It opens the first run, and stays within reach in the settings. */
export function Guide() {
  return (
    <>
      <section class="card note warning">
        <h2>Never wear it on a cable</h2>
        <p>
          Wear it on its battery alone, never while it charges or is plugged into anything. It is not a medical device; with
          epilepsy, ask your doctor first.
        </p>
      </section>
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

export function GuideScreen() {
  return (
    <>
      <header>
        <a class="button round" href="#settings" aria-label="Back to the settings">
          <Icon name="back" />
        </a>
        <Title>Guide</Title>
      </header>
      <Guide />
    </>
  );
}

function SoundPreview() {
  const [sound] = useState(() => new Sound());
  const [playing, setPlaying] = useState<{ name: Cue | 'feedback' }>();
  useEffect(() => () => sound.close(), []);
  useEffect(() => {
    if (!playing) return undefined;
    if (playing.name !== 'feedback') {
      sound.cue(playing.name);
      return undefined;
    }
    // A wearer who starts well short of the threshold, passes it, and falls back.
    const began = performance.now();
    const stop = () => {
      clearInterval(steps);
      sound.follow(undefined);
    };
    const steps = setInterval(() => {
      const share = (performance.now() - began) / (1000 * PREVIEW.seconds);
      const lead = -0.2 - 1.3 * Math.cos(2 * Math.PI * share);
      if (share < 1) sound.follow({ lead, rewarded: lead > 0 });
      else stop();
    }, PREVIEW.stepMs);
    return stop;
  }, [playing]);

  function play(name: Cue | 'feedback'): void {
    sound.unlock();
    setPlaying({ name });
  }
  return (
    <section class="card rows note">
      <h2>Hear the sounds</h2>
      {SOUNDS.map(([name, label, meaning]) => (
        <button key={name} class="row" onClick={() => play(name)}>
          <span>
            {label} <small>{meaning}</small>
          </span>
          <Icon name="sound" />
        </button>
      ))}
    </section>
  );
}
