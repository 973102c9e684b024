import type { App } from '../app/app.ts';
import type { Choices } from '../app/choices.ts';
import { prefer, preferences } from '../app/preferences.ts';
import { faultText } from '../protocol/explain.ts';
import { Segments, Switch } from './controls.tsx';
import { Header } from './Header.tsx';
import { HeadbandSettings } from './HeadbandSettings.tsx';
import { Icon } from './Icon.tsx';
import { Transfer } from './Transfer.tsx';

export function SettingsScreen({ app }: { app: App }) {
  const { headband } = app;
  const { theme, cleaning, practitioner } = preferences.value;
  const [settings, info, fault] = [headband.settings.value, headband.info.value, headband.stream.status.value?.lastFault];
  return (
    <>
      <Header title="Settings" app={app} />
      <Segments<Choices['theme']>
        label="Appearance"
        value={theme}
        onChange={(chosen) => prefer({ theme: chosen })}
        options={[
          ['system', 'Automatic'],
          ['light', 'Light'],
          ['dark', 'Dark'],
        ]}
      />
      <section class="card rows">
        <Switch
          label="Remove blinks"
          hint="The raw signal is kept either way."
          on={cleaning}
          onChange={(on) => prefer({ cleaning: on })}
        />
        <Switch
          label="Practitioner tools"
          hint="Protocols, inhibit bands, live values, sham and more."
          on={practitioner}
          onChange={(on) => prefer({ practitioner: on })}
        />
        <a class="row entry" href="#guide">
          <span>
            Guide <small>Safety, the passkey, programs and sounds.</small>
          </span>
          <Icon name="next" />
        </a>
      </section>
      <Transfer app={app} />
      {settings && info ? (
        <>
          <HeadbandSettings headband={headband} current={settings} chipChannels={info.chipChannels} />
          <button onClick={() => headband.disconnect()}>Disconnect</button>
          <p class="hint">
            Serial number {info.serialNumber} · firmware {info.firmwareVersion}
            {fault ? ` · last fault: ${faultText(fault)}` : ''}
          </p>
        </>
      ) : (
        <a class="button" href="#fit">
          Connect to change the headband’s settings
        </a>
      )}
      <p class="hint">Not a medical device. Never wear the headband while it is charging or on any cable.</p>
    </>
  );
}
