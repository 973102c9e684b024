import type { App } from '../app/app.ts';
import { preferences } from '../app/preferences.ts';
import { Problem, Title } from './controls.tsx';
import { Guide } from './Guide.tsx';
import { ConnectButtons } from './Header.tsx';
import { Scene } from './Scene.tsx';

export function WelcomeScreen({ app }: { app: App }) {
  const { state, problem } = app.headband;
  const first = !preferences.value.introduced;
  return (
    <>
      <Scene mood="rewarded" lead={0} />
      <div class="welcome">
        <Title>{first ? 'Before you begin' : 'Settle in'}</Title>
        <p>
          {first ? 'Read this once, then put' : 'Put'} the headband on and wake it with its button. All that it records stays on
          this phone.
        </p>
      </div>
      {first && <Guide />}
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
    </>
  );
}
