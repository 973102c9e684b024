import { useEffect, useState } from 'preact/hooks';
import type { App } from '../app/app.ts';
import { prefer, preferences } from '../app/preferences.ts';
import { planTitle } from '../training/plan.ts';
import type { Session } from '../training/session.ts';
import { Confirm, Title } from './controls.tsx';
import { Film } from './Film.tsx';
import { clock, percent } from './format.ts';
import { pauseWords, stageWords, type Words } from './guidance.ts';
import { Battery, ShedNote } from './Header.tsx';
import { Icon } from './Icon.tsx';
import { Scene } from './Scene.tsx';
import { SessionTools } from './SessionTools.tsx';
import { WayOut } from './WayOut.tsx';

const STAGES = { baseline: 'Baseline', training: 'Training', rest: 'Rest', closing: 'Closing baseline' };

interface Props {
  app: App;
  session: Session;
}

/** Why feedback is paused: the link's troubles first, since they explain the signal's. */
function pauseOf({ headband, flowing }: App, { record, feedback }: Session): Words | undefined {
  const [state, trouble] = [headband.state.value, headband.trouble.value];
  if (!flowing.value) {
    if (trouble) return { title: trouble.title, advice: `${trouble.message} Your session is safe.` };
    if (state === 'disconnected') return { title: 'Not connected', advice: 'Your session is safe. Connect to carry on.' };
    if (state !== 'connected') return { title: 'Connecting', advice: 'If the phone asks, enter the headband’s passkey.' };
    return { title: 'Stream stalled', advice: 'Waiting for the headband to send again.' };
  }
  if (feedback.value.onBreak) return { title: 'A break', advice: 'The clock stands still, and the recording goes on.' };
  return pauseWords(record.plan, feedback.value.topic, headband.stream);
}

export function SessionScreen({ app, session }: Props) {
  const [asking, setAsking] = useState(false);
  const { plan } = session.record;
  const { stage, seconds, secondsLeft, block, response, rewardRate, onBreak } = session.feedback.value;
  const training = stage === 'training';
  const soundtrack = app.soundtrack.value;
  const film = soundtrack?.player?.medium === 'video' ? soundtrack.player : undefined;
  const halted = !app.flowing.value || onBreak || session.feedback.value.pause !== undefined;
  const pause = pauseOf(app, session);
  const { title, advice } = pause ?? stageWords(plan, session.feedback.value, film !== undefined);
  const { sound, practitioner } = preferences.value;

  // After a reload the browser keeps sound off until the wearer touches the page.
  useEffect(() => {
    const shown = new AbortController();
    for (const event of ['click', 'keyup']) {
      addEventListener(event, () => session.over.value ?? soundtrack?.unlock(), {
        signal: shown.signal,
        capture: true,
      });
    }
    return () => shown.abort();
  }, [session]);

  return (
    <>
      <header>
        <Title>{planTitle(plan)}</Title>
        <Battery headband={app.headband} />
        <button class="round" aria-label="Sound" aria-pressed={sound} onClick={() => prefer({ sound: !sound })}>
          <Icon name={sound ? 'sound' : 'muted'} />
        </button>
      </header>
      {film ? (
        <Film player={film} />
      ) : (
        <Scene
          mood={halted ? 'paused' : !response ? 'resting' : response.rewarded ? 'rewarded' : 'waiting'}
          lead={response?.lead ?? 0}
          line={training}
          low={practitioner}
        />
      )}
      <div class="guidance" role="status">
        <h2>
          {pause && <Icon name="pause" />}
          {pause ? `Paused: ${title.replace(/^(?!Bluetooth)[A-Z](?=[a-z]*( |$))/, (first) => first.toLowerCase())}` : title}
        </h2>
        <p>{advice}</p>
      </div>
      <ShedNote headband={app.headband} />
      <WayOut app={app} session={session} />
      <div class="timing">
        <progress value={seconds - secondsLeft} max={seconds} aria-label={STAGES[stage]} />
        <span role="timer">
          {clock(secondsLeft)} left{plan.blocks && training && ` in block ${block} of ${plan.blocks.count}`}
        </span>
        <span>{training ? rewardRate !== undefined && `${percent(rewardRate)} rewarded` : STAGES[stage]}</span>
      </div>
      {practitioner && <SessionTools app={app} session={session} />}
      <div class="pair pinned">
        <button class={onBreak ? 'primary' : undefined} onClick={() => session.setBreak(!onBreak)}>
          {onBreak ? 'Resume' : 'Pause'}
        </button>
        <button onClick={() => setAsking(true)}>End session</button>
      </div>
      {asking && (
        <Confirm
          title="End the session?"
          text="What you have done so far is kept."
          action="End"
          onConfirm={() => app.run(app.end())}
          onClose={() => setAsking(false)}
        />
      )}
    </>
  );
}
