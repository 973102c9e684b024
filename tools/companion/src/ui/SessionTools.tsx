import { useState } from 'preact/hooks';
import type { App } from '../app/app.ts';
import { LONGEST_TEXT } from '../history/records.ts';
import { bandText, goalText } from '../training/plan.ts';
import type { Session } from '../training/session.ts';
import { NOTHING, percent, quantity } from './format.ts';
import { Icon } from './Icon.tsx';
import { Traces } from './Traces.tsx';

const LANE_MICROVOLTS = 100;

interface Props {
  app: App;
  session: Session;
}

/** What a practitioner sees and can change while a session runs. */
export function SessionTools({ app, session }: Props) {
  const scope = app.scope.value;
  return (
    <>
      <section class="card monitor" aria-label="Practitioner">
        {scope && <Traces scope={scope} names={session.record.plan.channels} view="cleaned" lane={LANE_MICROVOLTS} />}
        <Gauges session={session} />
      </section>
      <MarkerForm app={app} session={session} />
    </>
  );
}

function Gauges({ session }: Pick<Props, 'session'>) {
  const { plan, drawn } = session.record;
  const { stage, pause, gauges, thresholdFactor } = session.feedback.value;
  const training = stage === 'training';
  // Beside the sun, the true values would soon tell a practitioner how the coin fell.
  const hidden = drawn === true && training;
  const known = (value: number) => (hidden || !Number.isFinite(value) ? undefined : value);
  const live = (value: number) => (pause ? undefined : known(value));
  const microvolts = (value: number | undefined) => (value === undefined ? NOTHING : `${value.toFixed(1)} µV`);
  const move = (steps: 1 | -1, label: string) => (
    <button class="round" aria-label={label} disabled={stage === 'baseline'} onClick={() => session.moveThreshold(steps)}>
      <Icon name={steps > 0 ? 'plus' : 'minus'} />
    </button>
  );
  return (
    <>
      <dl class="gauges">
        <div>
          <dt>{goalText(plan.goal)}</dt>
          <dd>{hidden ? 'Concealed' : quantity(live(gauges.value), plan.goal)}</dd>
        </div>
        {gauges.inhibits.map(({ inhibit, value, ceiling }, index) => (
          <div key={index}>
            <dt>Inhibit {bandText(inhibit.band)}</dt>
            <dd>
              {microvolts(live(value))} <small>limit {microvolts(known(ceiling))}</small>
            </dd>
          </div>
        ))}
      </dl>
      <div class="stepper">
        {move(-1, 'Lower the threshold')}
        <p>
          Threshold <strong>{quantity(known(gauges.threshold), plan.goal)}</strong>
          <small role="status">{thresholdFactor !== 1 && `Moved to ${percent(thresholdFactor)}`}</small>
        </p>
        {move(1, 'Raise the threshold')}
      </div>
    </>
  );
}

function MarkerForm({ app, session }: Props) {
  const [text, setText] = useState('');
  const [marked, setMarked] = useState<string>();
  function mark(event: Event): void {
    event.preventDefault();
    const words = text.trim() || 'Mark';
    session.mark(words, app.headband.stream.delayFrames.value);
    setMarked(words);
    setText('');
  }
  return (
    <form class="tools" onSubmit={mark}>
      <input
        aria-label="Marker"
        placeholder={marked ? `Marked: ${marked}` : 'Marker'}
        maxLength={LONGEST_TEXT.marker}
        autocomplete="off"
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <button class="round" aria-label="Mark">
        <Icon name="flag" />
      </button>
    </form>
  );
}
