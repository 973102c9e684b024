import { useEffect } from 'preact/hooks';
import type { App } from '../app/app.ts';
import { route, type Screen } from '../app/route.ts';
import { Problem, Title } from './controls.tsx';
import { FitScreen } from './FitScreen.tsx';
import { GuideScreen } from './Guide.tsx';
import { HistoryScreen } from './HistoryScreen.tsx';
import { Icon, type IconName } from './Icon.tsx';
import { LiveScreen } from './LiveScreen.tsx';
import { SessionScreen } from './SessionScreen.tsx';
import { SettingsScreen } from './SettingsScreen.tsx';
import { SummaryScreen } from './SummaryScreen.tsx';
import { TrainScreen } from './TrainScreen.tsx';
import { WelcomeScreen } from './WelcomeScreen.tsx';

const TABS: readonly (readonly [Screen, string, IconName])[] = [
  ['fit', 'Fit', 'fit'],
  ['live', 'Live', 'wave'],
  ['train', 'Train', 'sun'],
  ['history', 'History', 'history'],
  ['settings', 'Settings', 'settings'],
];

export function Shell({ app }: { app: App }) {
  const session = app.session.value;
  // A notice stands at the top, and what caused it may be far down the screen.
  useEffect(() => {
    if (app.notice.value) scrollTo(0, 0);
  }, [app.notice.value]);
  return (
    <>
      <main class={session ? 'immersed' : undefined}>
        {app.notice.value && (
          <Problem>
            {app.notice.value}
            <button class="round" aria-label="Dismiss" onClick={() => (app.notice.value = undefined)}>
              <Icon name="cross" />
            </button>
          </Problem>
        )}
        {app.updated.value && !session && (
          <div class="card offer" role="status">
            <p>The app has been updated to a new build.</p>
            <button onClick={() => (app.updated.value = false)}>OK</button>
          </div>
        )}
        {session ? <SessionScreen key={session.record.id} app={app} session={session} /> : <Routed app={app} />}
      </main>
      {!session && (
        <nav aria-label="Screens">
          {TABS.map(([screen, label, icon]) => (
            <a key={screen} href={`#${screen}`} aria-current={route.value.screen === screen ? 'page' : undefined}>
              <Icon name={icon} />
              {label}
            </a>
          ))}
        </nav>
      )}
    </>
  );
}

function Routed({ app }: { app: App }) {
  const { screen, session } = route.value;
  if (screen === 'settings') return <SettingsScreen app={app} />;
  if (screen === 'guide') return <GuideScreen />;
  if (screen === 'history') {
    const record = app.sessions.value.find(({ id }) => id === session);
    return record?.summary ? <SummaryScreen app={app} record={record} summary={record.summary} /> : <HistoryScreen app={app} />;
  }
  const montage = app.headband.stream.montage.value;
  if (!montage) return <WelcomeScreen app={app} />;
  const Connected = { fit: FitScreen, live: LiveScreen, train: TrainScreen }[screen];
  return <Connected app={app} montage={montage} />;
}

/** Stands in for the app when it cannot start. */
export function Standby({ title, text }: { title: string; text: string }) {
  return (
    <main>
      <div class="empty">
        <Title>{title}</Title>
        <p>{text}</p>
      </div>
    </main>
  );
}
