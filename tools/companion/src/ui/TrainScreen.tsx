import { useState } from 'preact/hooks';
import type { App } from '../app/app.ts';
import { planFrom } from '../app/choices.ts';
import { prefer, preferences } from '../app/preferences.ts';
import type { Montage } from '../signal/block.ts';
import { type Direction, goalText, type Plan, planProblem, type ProgramId, PROGRAMS } from '../training/plan.ts';
import { Problem, Segments, Select, Switch } from './controls.tsx';
import { FeedbackChoice } from './FeedbackChoice.tsx';
import { BandFields, Electrodes } from './fields.tsx';
import { Header } from './Header.tsx';
import { MainsHint } from './MainsHint.tsx';
import { type Allocation, PractitionerPlan } from './PractitionerPlan.tsx';
import { Protocols } from './Protocols.tsx';

const NEEDS_SOUND = 'With closed eyes you need the sound. Switch it on.';

export function TrainScreen({ app, montage }: { app: App; montage: Montage }) {
  const [starting, setStarting] = useState(false);
  // Sham is not remembered, so that it cannot be left on by mistake.
  const [allocation, setAllocation] = useState<Allocation>('real');
  // Fields that keep what is typed are made afresh when a protocol is loaded.
  const [loads, setLoads] = useState(0);
  const chosen = preferences.value;
  const plan = planFrom(chosen, montage.names);
  const problem = planProblem(plan) ?? (plan.eyes === 'closed' && !chosen.sound ? NEEDS_SOUND : undefined);
  const begin = () => {
    setStarting(true);
    const drawn = allocation === 'drawn';
    const sham = drawn ? Math.random() < 0.5 : allocation === 'sham';
    // Real sessions are concealed too, or concealment would itself name the sham ones.
    const about = chosen.practitioner ? { participant: chosen.participant.trim(), concealed: true, drawn } : { participant: '' };
    app.run(app.begin({ ...plan, sham }, about).finally(() => setStarting(false)));
  };

  return (
    <>
      <Header title="Train" app={app} />
      <MainsHint app={app} />
      {chosen.practitioner && <Protocols plan={plan} names={montage.names} onLoad={() => setLoads(loads + 1)} />}
      <fieldset>
        <legend class="unseen">Program</legend>
        <div class="programs">
          {(Object.keys(PROGRAMS) as ProgramId[]).map((program) => (
            <label key={program} class="card">
              <input type="radio" name="program" checked={program === plan.program} onChange={() => prefer({ program })} />
              <strong>{PROGRAMS[program].name}</strong>
              <small>{program === 'custom' ? 'Up or down' : goalText(PROGRAMS[program].goal)}</small>
            </label>
          ))}
        </div>
      </fieldset>
      {plan.program === 'custom' ? <CustomGoal key={loads} /> : <p class="hint">{PROGRAMS[plan.program].about}</p>}
      {!PROGRAMS[plan.program].eyes && (
        <Segments<Plan['eyes']>
          label="Eyes, from the baseline to the end"
          value={plan.eyes}
          onChange={(eyes) => prefer({ eyes: { ...chosen.eyes, [plan.program]: eyes } })}
          options={[
            ['open', 'Open'],
            ['closed', 'Closed'],
          ]}
        />
      )}
      <FeedbackChoice app={app} />
      <Electrodes
        names={montage.names}
        chosen={plan.channels}
        onChange={(channels) => prefer({ channels: { ...chosen.channels, [plan.program]: channels } })}
      />
      <section class="card rows">
        <Select
          label="Baseline"
          value={chosen.baselineSeconds}
          onChange={(baselineSeconds) => prefer({ baselineSeconds })}
          options={[
            [30, '30 s'],
            [60, '1 min'],
            [120, '2 min'],
          ]}
        />
        <Select
          label="Training"
          value={chosen.trainingMinutes}
          onChange={(trainingMinutes) => prefer({ trainingMinutes })}
          options={[1, 3, 5, 10, 15, 20, 30, 45, 60].map((minutes) => [minutes, `${minutes} min`])}
        />
        <Select
          label="Reward target"
          value={chosen.targetPercent}
          onChange={(targetPercent) => prefer({ targetPercent })}
          options={[30, 40, 50, 60, 70, 80].map((share) => [share, `${share}% of the time`])}
        />
        <Switch label="Sound" on={chosen.sound} onChange={(sound) => prefer({ sound })} />
      </section>
      {chosen.practitioner && <PractitionerPlan key={loads} plan={plan} allocation={allocation} onAllocate={setAllocation} />}
      <div class="stack pinned">
        {problem && <Problem>{problem}</Problem>}
        <button class="primary" disabled={problem !== undefined || starting || !app.flowing.value} onClick={begin}>
          Begin
        </button>
      </div>
    </>
  );
}

function CustomGoal() {
  const goal = preferences.value.customGoal;
  return (
    <section class="card stack">
      <BandFields band={goal.band} onChange={(band) => prefer({ customGoal: { ...goal, band } })} />
      <Segments<Direction>
        quiet
        label="Direction"
        value={goal.direction}
        onChange={(direction) => prefer({ customGoal: { ...goal, direction } })}
        options={[
          ['up', 'Raise it'],
          ['down', 'Lower it'],
        ]}
      />
    </section>
  );
}
