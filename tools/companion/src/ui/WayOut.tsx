import type { App } from '../app/app.ts';
import { preferences } from '../app/preferences.ts';
import type { PauseReason } from '../training/gate.ts';
import { planWithout } from '../training/plan.ts';
import { OFFER_SECONDS, type Session } from '../training/session.ts';
import { list } from './format.ts';
import { ConnectButtons } from './Header.tsx';

/** These pauses are measured against the baseline, which may be what is wrong. */
const RELATIVE: readonly PauseReason[] = ['muscle', 'movement', 'disturbed', 'flutter', 'closed'];

/** What can be done about a pause that does not pass. */
export function WayOut({ app, session }: { app: App; session: Session }) {
  const { state } = app.headband;
  if (state.value === 'disconnected' || state.value === 'reconnecting') return <ConnectButtons app={app} />;
  const { plan, montage } = session.record;
  const { stage, pause, idleSeconds, onBreak, culprits } = session.feedback.value;
  if (!app.flowing.value || onBreak || stage === 'closing' || !pause || idleSeconds < OFFER_SECONDS.drop) return null;

  // Tension is the wearer's and not the electrode's, so dropping one would not cure it.
  const bad = [...culprits.dead, ...culprits.unfit.filter(({ fault }) => fault !== 'muscle').map(({ name }) => name)];
  const lost = plan.channels.filter((name) => bad.includes(name));
  const without = lost.length > 0 && planWithout(plan, bad, montage.names);
  const stuck = !without && RELATIVE.includes(pause) && idleSeconds >= OFFER_SECONDS.baseline;
  const overrulable = preferences.value.practitioner && (pause === 'unfit' || pause === 'gaze');
  return (
    <>
      {without && (
        <Offer primary label={`Go on without ${list(lost)}`} onTake={() => app.run(app.beginAgain(bad))}>
          {`It takes a new baseline, at ${list(without.channels)}.`}
        </Offer>
      )}
      {stuck && (
        <Offer label="Take a new baseline" onTake={() => app.run(app.beginAgain([]))}>
          If you are relaxed and still, the band may have shifted.
        </Offer>
      )}
      {overrulable && (
        <Offer label="Go on regardless" onTake={() => session.goOnRegardless()}>
          The record will say so.
        </Offer>
      )}
    </>
  );
}

function Offer({ label, primary, onTake, children }: { label: string; primary?: boolean; onTake: () => void; children: string }) {
  return (
    <>
      <button class={primary ? 'primary' : undefined} onClick={onTake}>
        {label}
      </button>
      <p class="hint">{children}</p>
    </>
  );
}
