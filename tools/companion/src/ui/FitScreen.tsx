import type { App } from '../app/app.ts';
import { Mode } from '../protocol/codes.ts';
import type { Montage } from '../signal/block.ts';
import { adviceFor, type Electrode, electrodeOf, GRADES, verdictOn } from './contact.ts';
import { Problem } from './controls.tsx';
import { list } from './format.ts';
import { Header } from './Header.tsx';
import { HeadMap } from './HeadMap.tsx';
import { Icon } from './Icon.tsx';

export function FitScreen({ app, montage }: { app: App; montage: Montage }) {
  const { stream } = app.headband;
  const unfit = app.fitCheck.value?.unfit.value;
  const electrodes = montage.names.map((name, channel): Electrode => {
    if (!app.flowing.value) return { name, grade: 'unknown' };
    const ohms = stream.mode.value === Mode.impedance ? stream.ohms.value?.[channel] : undefined;
    const fault = unfit?.find((one) => one.name === name)?.fault;
    return electrodeOf(name, ohms, (stream.badChannels.value & (1 << channel)) !== 0, fault);
  });
  const troubled = electrodes.filter(({ grade }) => grade === 'poor' || grade === 'off').length;
  const measuring = !unfit || electrodes.some(({ grade }) => grade === 'unknown');
  const ready = !measuring && troubled === 0 && !stream.referenceOff.value;
  // Electrodes with the same trouble and the same cure share a row.
  const alike = (a: Electrode, b: Electrode) => verdictOn(a) === verdictOn(b) && adviceFor(a) === adviceFor(b);
  const needAdvice = electrodes.filter((one) => adviceFor(one) && electrodes.find((other) => alike(one, other)) === one);

  return (
    <>
      <Header title="Fit" app={app} />
      {stream.referenceOff.value && <Problem>The reference electrode is off. Every channel needs it, so seat it first.</Problem>}
      <section class="card fit">
        <h2 aria-live="polite">
          {ready && 'The headband sits well'}
          {troubled > 0 && (troubled === 1 ? 'One electrode needs a hand' : `${troubled} electrodes need a hand`)}
          {!ready && troubled === 0 && 'Measuring contact'}
        </h2>
        <p class="hint">Seen from above, your nose at the top</p>
        <HeadMap electrodes={electrodes} />
      </section>
      {needAdvice.length > 0 && (
        <ul class="card advice">
          {needAdvice.map((electrode) => (
            <li key={electrode.name}>
              <span class={`badge ${electrode.grade}`}>
                <Icon name={GRADES[electrode.grade].icon} />
              </span>
              <div>
                <strong>
                  {list(electrodes.filter((other) => alike(electrode, other)).map(({ name }) => name))} · {verdictOn(electrode)}
                </strong>
                <small>{adviceFor(electrode)}</small>
              </div>
            </li>
          ))}
        </ul>
      )}
      <a class={ready ? 'button primary' : 'button'} href="#train">
        Choose a session
      </a>
    </>
  );
}
