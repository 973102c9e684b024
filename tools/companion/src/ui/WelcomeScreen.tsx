import type { App } from '../app/app.ts';
import { preferences } from '../app/preferences.ts';
import { Problem, Title } from './controls.tsx';
import { CableWarning } from './Guide.tsx';
import { ConnectButtons } from './Header.tsx';
import { Scene } from './Scene.tsx';

export function WelcomeScreen({ app }: { app: App }) {
  const { state, problem } = app.headband;
  const first = !preferences.value.introduced;
  return (
    <>
      <Scene mood="rewarded" lead={0} />
      <div class="welcome">
        <Title>{first ? 'Welcome' : 'Settle in'}</Title>
        <p>Put the headband on and wake it with its button. All that it records stays on this phone.</p>
      </div>
      {problem.value && <Problem>{problem.value}</Problem>}
      {state.value === 'disconnected' ? (
        <ConnectButtons app={app} />
      ) : (
        <>
          <p class="hint" role="status">
            Connecting. If the phone asks, enter the headband’s six-digit passkey.
          </p>
          <button onClick={() => app.headband.disconnect()}>Cancel</button>
        </>
      )}
      {first && (
        <>
          <CableWarning />
          <a class="button" href="#guide">
            Guide: passkey and sounds
          </a>
        </>
      )}
    </>
  );
}
