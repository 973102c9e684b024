import { useEffect, useState } from 'preact/hooks';
import type { App } from '../app/app.ts';
import { prefer, preferences } from '../app/preferences.ts';
import { planTitle, planWithout } from '../training/plan.ts';
import { OFFER_SECONDS, type Session } from '../training/session.ts';
import { Confirm, Title } from './controls.tsx';
import { clock, list, percent } from './format.ts';
import { deadOf, pauseWords, stageWords, type Words } from './guidance.ts';
import { Battery, ConnectButtons, ShedNote } from './Header.tsx';
import { Icon } from './Icon.tsx';
import { Scene } from './Scene.tsx';
import { SessionTools } from './SessionTools.tsx';

const STAGES = { baseline: 'Baseline', training: 'Training', closing: 'Closing baseline' };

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
  return pauseWords(record.plan, feedback.value, headband.stream);
}

export function SessionScreen({ app, session }: Props) {
  const [asking, setAsking] = useState(false);
  const { plan } = session.record;
  const { stage, secondsLeft, response, rewardRate, onBreak } = session.feedback.value;
  const training = stage === 'training';
  const total = plan[`${stage}Seconds`];
  const pause = pauseOf(app, session);
  const { title, advice } = pause ?? stageWords(plan, session.feedback.value);
  const { sound, practitioner } = preferences.value;

  const toggleSound = () => {
    if (!sound) app.sound.unlock();
    prefer({ sound: !sound });
  };

  // After a reload the browser keeps sound off until the wearer touches the page.
  useEffect(() => {
    const shown = new AbortController();
    for (const event of ['click', 'keyup']) {
      addEventListener(event, () => preferences.value.sound && !session.over.value && app.sound.unlock(), {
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
        <button class="round" aria-label="Sound" aria-pressed={sound} onClick={toggleSound}>
          <Icon name={sound ? 'sound' : 'muted'} />
        </button>
      </header>
      <Scene
        mood={pause ? 'paused' : !response ? 'resting' : response.rewarded ? 'rewarded' : 'waiting'}
        lead={response?.lead ?? 0}
        line={training}
      />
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
        <progress value={total - secondsLeft} max={total} aria-label={STAGES[stage]} />
        <span role="timer">{clock(secondsLeft)} left</span>
        <span>{training ? rewardRate !== undefined && `${percent(rewardRate)} rewarded` : STAGES[stage]}</span>
      </div>
      {(practitioner || onBreak) && <SessionTools app={app} session={session} />}
      <button onClick={() => setAsking(true)}>End session</button>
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

/** What the wearer can do about a pause that does not pass. */
function WayOut({ app, session }: Props) {
  const { state } = app.headband;
  if (state.value === 'disconnected' || state.value === 'reconnecting') return <ConnectButtons app={app} />;
  const { plan, montage } = session.record;
  const feedback = session.feedback.value;
  const { stage, pause, idleSeconds, onBreak, culprits } = feedback;
  if (!app.flowing.value || onBreak || stage === 'closing') return null;

  const dead = deadOf(plan, feedback);
  const drop = dead.length > 0 && idleSeconds >= OFFER_SECONDS.drop && planWithout(plan, culprits.dead, montage.names);
  const stuck = (pause === 'muscle' || pause === 'movement') && idleSeconds >= OFFER_SECONDS.baseline;
  if (!drop && !stuck) return null;
  return (
    <>
      <button class={drop ? 'primary' : undefined} onClick={() => app.run(app.beginAgain(drop ? culprits.dead : []))}>
        {drop ? `Go on without ${list(dead)}` : 'Take a new baseline'}
      </button>
      <p class="hint">
        {drop
          ? `It takes a new baseline, at ${list(drop.channels)}.`
          : 'If you are relaxed and still, the band may have shifted.'}
      </p>
    </>
  );
}
