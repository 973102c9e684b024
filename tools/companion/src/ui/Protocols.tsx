import { useState } from 'preact/hooks';
import { choicesFor, type Protocol } from '../app/choices.ts';
import { prefer, preferences } from '../app/preferences.ts';
import { LONGEST_TEXT } from '../history/records.ts';
import { type Plan, planProblem, planTitle } from '../training/plan.ts';
import { Confirm } from './controls.tsx';
import { duration, list } from './format.ts';
import { Icon } from './Icon.tsx';

interface Props {
  plan: Plan;
  /** The headband's electrodes. */
  names: readonly string[];
  onLoad: () => void;
}

/** The participant, and the plans that are saved for them. */
export function Protocols({ plan, names, onLoad }: Props) {
  const [name, setName] = useState('');
  const [outcome, setOutcome] = useState('');
  const [deleting, setDeleting] = useState<Protocol>();
  const { protocols, participant: typed } = preferences.value;
  const participant = typed.trim();
  const own = protocols.filter((protocol) => protocol.participant === participant);

  function save(event: Event): void {
    event.preventDefault();
    const saved = { participant, name: name.trim() || planTitle(plan), plan };
    const replaced = own.find((other) => other.name === saved.name);
    const stored = prefer({ protocols: [...protocols.filter((other) => other !== replaced), saved] });
    const done = `${replaced ? 'Replaced' : 'Saved'} “${saved.name}”.`;
    setOutcome(stored ? done : 'The phone would not store it, so it lasts only until the app closes.');
    setName('');
  }
  function load(protocol: Protocol): void {
    const missing = protocol.plan.channels.filter((channel) => !names.includes(channel));
    setOutcome(missing.length > 0 ? `Not loaded: this headband has no ${list(missing)}.` : `Loaded “${protocol.name}”.`);
    if (missing.length > 0) return;
    prefer(choicesFor(protocol.plan, preferences.value));
    onLoad();
  }
  return (
    <section class="stack">
      <div class="card rows">
        <label class="row">
          Participant
          <input
            maxLength={LONGEST_TEXT.participant}
            placeholder="A code, not a name"
            autocomplete="off"
            list="participants"
            value={typed}
            onInput={(event) => prefer({ participant: event.currentTarget.value })}
          />
        </label>
        {own.map((protocol) => (
          <div key={protocol.name} class="row protocol">
            <button class="row" onClick={() => load(protocol)}>
              <span>
                {protocol.name} <small>{outline(protocol.plan)}</small>
              </span>
            </button>
            <button class="round" aria-label={`Delete ${protocol.name}`} onClick={() => setDeleting(protocol)}>
              <Icon name="bin" />
            </button>
          </div>
        ))}
        <form class="tools" onSubmit={save}>
          <input
            aria-label="Protocol name"
            placeholder="Protocol name"
            maxLength={LONGEST_TEXT.protocol}
            autocomplete="off"
            value={name}
            onInput={(event) => setName(event.currentTarget.value)}
          />
          <button disabled={planProblem(plan) !== undefined}>Save</button>
        </form>
      </div>
      <datalist id="participants">
        {[...new Set(protocols.map((protocol) => protocol.participant))].filter(Boolean).map((code) => (
          <option key={code} value={code} />
        ))}
      </datalist>
      <p class="hint" role="status">
        {outcome}
      </p>
      {deleting && (
        <Confirm
          title={`Delete “${deleting.name}”?`}
          text="Its sessions stay in the history."
          action="Delete"
          onConfirm={() => prefer({ protocols: protocols.filter((other) => other !== deleting) })}
          onClose={() => setDeleting(undefined)}
        />
      )}
    </section>
  );
}

const outline = (plan: Plan) =>
  [
    planTitle(plan),
    plan.channels.join(' '),
    duration(plan.trainingSeconds) + (plan.blocks ? ` in ${plan.blocks.count} blocks` : ''),
  ].join(' · ');
