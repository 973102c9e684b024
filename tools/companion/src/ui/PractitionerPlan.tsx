import { prefer, preferences } from '../app/preferences.ts';
import { DWELL_SECONDS, type Inhibit, type Plan, unitOf } from '../training/plan.ts';
import { Select, Switch } from './controls.tsx';
import { BandFields } from './fields.tsx';
import { clock, duration } from './format.ts';

/** Theta and high beta, as SMR training has them. A band that is added starts as the first of these not in use. */
const USUAL_INHIBITS: readonly Inhibit[] = [
  { band: { lowHz: 4, highHz: 8 }, limit: 1.5 },
  { band: { lowHz: 22, highHz: 30 }, limit: 1.5 },
  { band: { lowHz: 2, highHz: 4 }, limit: 1.5 },
];
const THRESHOLDS = ['adaptive', 'baseline', 'set'] as const;

export type Allocation = 'real' | 'sham' | 'drawn';

interface Props {
  plan: Plan;
  allocation: Allocation;
  onAllocate: (allocation: Allocation) => void;
}

/** The part of a plan that a beginner never sees. */
export function PractitionerPlan({ plan, allocation, onAllocate }: Props) {
  const { threshold, inhibits, closingSeconds } = plan;
  const { thresholds, blockCount, restSeconds, dwellSeconds } = preferences.value;
  const setThreshold = (chosen: Plan['threshold']) => prefer({ thresholds: { ...thresholds, [plan.program]: chosen } });
  const unused = USUAL_INHIBITS.find(({ band }) => !inhibits.some((other) => other.band.lowHz === band.lowHz));
  return (
    <section class="stack">
      <h2>Practitioner</h2>
      <div class="card rows">
        <Select
          label="Blocks"
          value={blockCount}
          onChange={(count) => prefer({ blockCount: count })}
          options={[1, 2, 3, 4, 5, 6, 8, 10].map((count) => [
            count,
            count === 1 ? 'One' : `${count} of ${clock(plan.trainingSeconds / count)}`,
          ])}
        />
        {blockCount > 1 && (
          <Select
            label="Rest between"
            value={restSeconds}
            onChange={(seconds) => prefer({ restSeconds: seconds })}
            options={[10, 20, 30, 60, 120].map((seconds) => [seconds, duration(seconds)])}
          />
        )}
        <Select
          label="Dwell time"
          value={dwellSeconds}
          onChange={(seconds) => prefer({ dwellSeconds: seconds })}
          options={[0, DWELL_SECONDS, 1, 2].map((seconds) => [seconds, seconds ? duration(seconds) : 'None'])}
        />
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
          hint="Feedback follows noise, for this session. Nothing shows it until you reveal it."
          on={allocation !== 'real'}
          onChange={(on) => onAllocate(on ? 'sham' : 'real')}
        />
        {allocation !== 'real' && (
          <Switch
            label="Toss a coin"
            hint="Sham or real at even odds, so that you do not know either."
            on={allocation === 'drawn'}
            onChange={(on) => onAllocate(on ? 'drawn' : 'sham')}
          />
        )}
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
