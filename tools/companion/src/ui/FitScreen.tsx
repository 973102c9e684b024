import type { App } from '../app/app.ts';
import { Mode } from '../protocol/codes.ts';
import type { Montage } from '../signal/block.ts';
import { adviceFor, type Electrode, gradeOf, GRADES, ohmsText, placeOf } from './contact.ts';
import { Problem } from './controls.tsx';
import { Header } from './Header.tsx';
import { Icon } from './Icon.tsx';

const RING = 104;

export function FitScreen({ app, montage }: { app: App; montage: Montage }) {
  const { stream } = app.headband;
  const electrodes = montage.names.map((name, channel): Electrode => {
    if (!app.flowing.value) return { name, grade: 'unknown' };
    const ohms = stream.mode.value === Mode.impedance ? stream.ohms.value?.[channel] : undefined;
    return { name, ohms, grade: gradeOf(ohms, (stream.badChannels.value & (1 << channel)) !== 0) };
  });
  const troubled = electrodes.filter(({ grade }) => grade === 'poor' || grade === 'off').length;
  const measuring = electrodes.some(({ grade }) => grade === 'unknown');
  const ready = !measuring && troubled === 0 && !stream.referenceOff.value;
  const needAdvice = electrodes.filter(adviceFor);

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
                  {electrode.name} · {GRADES[electrode.grade].word}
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

function HeadMap({ electrodes }: { electrodes: readonly Electrode[] }) {
  return (
    <svg class="head" viewBox="-185 -172 370 344" role="list" aria-label="Electrodes">
      <path class="skull" d="M-15-118 0-140l15 22M-118-24c-18-6-18 42 0 36M118-24c18-6 18 42 0 36" />
      <circle class="skull" r="120" />
      <circle class="band" r={RING - 8} />
      {electrodes.map(({ name, grade, ohms }, channel) => {
        const { x, y } = placeOf(name, channel, electrodes.length);
        // Labels stand outside the head for the outer ring, and above the electrode for the others.
        const outer = Math.hypot(x, y) > 0.9;
        const [labelX, labelY] = outer ? [x * 62, y * 52 - 3] : [-x * 16, -40];
        return (
          <g
            key={name}
            role="listitem"
            aria-label={`${name}: ${GRADES[grade].word} ${ohmsText(ohms)}`}
            transform={`translate(${x * (RING - 8)} ${y * (RING - 8)})`}
          >
            <g class={`electrode ${grade}`}>
              <circle r="18" />
              <Icon name={GRADES[grade].icon} x={-12} y={-12} />
            </g>
            <text class="name" x={labelX} y={labelY}>
              {name}
            </text>
            <text x={labelX} y={labelY + 16}>
              {grade === 'off' ? 'off' : ohmsText(ohms)}
            </text>
          </g>
        );
      })}
    </svg>
  );
}
