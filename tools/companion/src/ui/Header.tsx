import type { App } from '../app/app.ts';
import { hasBluetooth } from '../link/bluetooth.ts';
import type { Headband } from '../link/headband.ts';
import { Problem, Title } from './controls.tsx';
import { Icon } from './Icon.tsx';

const SHED = {
  // Only firmware 1.0 says this.
  learning: 'The headband is short of time, so for now it does not learn your blink. It still removes the blink it knows.',
  cleaning: 'The headband cannot keep up, so for now it leaves blinks in. It goes back to removing them by itself.',
};

export function Battery({ headband }: { headband: Headband }) {
  const status = headband.stream.status.value;
  if (status?.batteryPercent === undefined) return null;
  return (
    <span class="battery">
      <svg class="icon" viewBox="0 0 26 24" width="26" height="24" role="img" aria-label="Battery">
        <rect x="1" y="6.5" width="20" height="11" rx="3" />
        <path d="M24 10.5v3" />
        <rect class="charge" x="3.5" y="9" width={0.15 * status.batteryPercent} height="6" rx="1" />
      </svg>
      {status.batteryPercent}%{status.batteryLow && ' · low'}
    </span>
  );
}

/** The top of a screen that needs the headband: its title, the battery, and what is wrong with the link. */
export function Header({ title, app }: { title: string; app: App }) {
  const { headband } = app;
  const trouble =
    headband.state.value === 'reconnecting'
      ? `${headband.problem.value ?? ''} Trying again…`
      : (headband.problem.value ?? (headband.stalled.value && 'The stream has stalled. Keep the phone near the headband.'));
  return (
    <>
      <header>
        <Title>{title}</Title>
        <Battery headband={headband} />
      </header>
      {trouble && <Problem>{trouble}</Problem>}
      {headband.state.value === 'reconnecting' && <ConnectButtons app={app} />}
      <ShedNote headband={headband} />
    </>
  );
}

export function ShedNote({ headband }: { headband: Headband }) {
  const shed = headband.stream.shed.value;
  return shed ? (
    <p class="card aside" role="status">
      {SHED[shed]}
    </p>
  ) : null;
}

export function ConnectButtons({ app }: { app: App }) {
  return (
    <>
      {app.served && (
        <button class="primary" onClick={() => app.connectServed()}>
          Connect to {app.served}
        </button>
      )}
      {hasBluetooth() ? (
        <button class={app.served ? undefined : 'primary'} onClick={() => app.run(app.connectBluetooth())}>
          <Icon name="bluetooth" />
          Connect by Bluetooth
        </button>
      ) : (
        <p class={app.served ? 'hint' : 'card'}>
          <strong>This browser has no Web Bluetooth.</strong> Open this page in Chrome, Edge, Opera or Samsung Internet. On an
          iPhone, try Bluefy.
        </p>
      )}
    </>
  );
}
