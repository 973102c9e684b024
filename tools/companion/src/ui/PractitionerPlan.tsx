import { prefer, preferences } from '../app/preferences.ts';
import { LONGEST_TEXT } from '../history/records.ts';
import { type Inhibit, type Plan, unitOf } from '../training/plan.ts';
import { Select, Switch } from './controls.tsx';
import { BandFields } from './fields.tsx';

/** Theta and high beta, as SMR training has them. A band that is added starts as the first of these not in use. */
const USUAL_INHIBITS: readonly Inhibit[] = [
  { band: { lowHz: 4, highHz: 8 }, limit: 1.5 },
  { band: { lowHz: 22, highHz: 30 }, limit: 1.5 },
  { band: { lowHz: 2, highHz: 4 }, limit: 1.5 },
];
const THRESHOLDS = ['adaptive', 'baseline', 'set'] as const;

/** The part of a plan that a beginner never sees. */
export function PractitionerPlan({ plan, onSham }: { plan: Plan; onSham: (sham: boolean) => void }) {
  const { threshold, inhibits, closingSeconds } = plan;
  const { participant, thresholds } = preferences.value;
  const setThreshold = (chosen: Plan['threshold']) => prefer({ thresholds: { ...thresholds, [plan.program]: chosen } });
  const unused = USUAL_INHIBITS.find(({ band }) => !inhibits.some((other) => other.band.lowHz === band.lowHz));
  return (
    <section class="stack">
      <h2>Practitioner</h2>
      <div class="card rows">
        <label class="row">
          Participant
          <input
            maxLength={LONGEST_TEXT.participant}
            placeholder="A code, not a name"
            autocomplete="off"
            value={participant}
            onInput={(event) => prefer({ participant: event.currentTarget.value })}
          />
        </label>
        <Select
          label="Threshold"
          value={THRESHOLDS.indexOf(typeof threshold === 'number' ? 'set' : threshold)}
          onChange={(index) => setThreshold(index === 0 ? 'adaptive' : index === 1 ? 'baseline' : 0)}
          options={['Adaptive', 'Fixed at baseline', 'Fixed at a value'].map((label, index) => [index, label])}
        />
        {typeof threshold === 'number' && (
          <label class="row">
            Value, {unitOf(plan.goal)}
            <input
              key={plan.program}
              type="number"
              inputMode="decimal"
              min="0"
              step="any"
              defaultValue={threshold || ''}
              onInput={(event) => setThreshold(Number(event.currentTarget.value))}
            />
          </label>
        )}
        <Select
          label="Closing baseline"
          value={closingSeconds}
          onChange={(seconds) => prefer({ closingSeconds: seconds })}
          options={[
            [0, 'None'],
            [30, '30 s'],
            [60, '1 min'],
            [120, '2 min'],
          ]}
        />
        <Switch
          label="Sham"
          hint="Feedback follows noise, for this session. Only the record says so."
          on={plan.sham}
          onChange={onSham}
        />
      </div>
      {inhibits.map((inhibit, index) => {
        const change = (changes: Partial<Inhibit>) => prefer({ inhibits: inhibits.with(index, { ...inhibit, ...changes }) });
        return (
          <div key={`${index} of ${inhibits.length}`} class="card inhibit" role="group" aria-label={`Inhibit band ${index + 1}`}>
            <BandFields band={inhibit.band} onChange={(band) => change({ band })} />
            <Select
              label="Inhibit above"
              value={inhibit.limit}
              onChange={(limit) => change({ limit })}
              options={[1, 1.25, 1.5, 2, 3].map((limit) => [limit, `${100 * limit}% of baseline`])}
            />
            <button class="plain" onClick={() => prefer({ inhibits: inhibits.toSpliced(index, 1) })}>
              Remove
            </button>
          </div>
        );
      })}
      {unused && inhibits.length < USUAL_INHIBITS.length && (
        <button onClick={() => prefer({ inhibits: [...inhibits, unused] })}>Add an inhibit band</button>
      )}
    </section>
  );
}
