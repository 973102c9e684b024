import type { Band } from '../signal/spectrum.ts';
import { BAND_LIMITS } from '../training/plan.ts';

interface ElectrodesProps {
  names: readonly string[];
  chosen: readonly string[];
  onChange: (chosen: string[]) => void;
}

export function Electrodes({ names, chosen, onChange }: ElectrodesProps) {
  const toggle = (name: string) => onChange(names.filter((other) => chosen.includes(other) !== (other === name)));
  return (
    <fieldset>
      <legend>Electrodes</legend>
      <div class="chips">
        {names.map((name) => (
          <label key={name}>
            <input type="checkbox" checked={chosen.includes(name)} onChange={() => toggle(name)} />
            {name}
          </label>
        ))}
      </div>
    </fieldset>
  );
}

/** Two fields for the edges of a band. They keep what is typed, so `band` is only where they start. */
export function BandFields({ band, onChange }: { band: Band; onChange: (band: Band) => void }) {
  const edge = (label: string, key: keyof Band) => (
    <label class="field">
      {label}
      <input
        type="number"
        inputMode="decimal"
        min={BAND_LIMITS.lowHz}
        max={BAND_LIMITS.highHz}
        step="0.5"
        defaultValue={band[key]}
        onInput={(event) => onChange({ ...band, [key]: Number(event.currentTarget.value) })}
      />
    </label>
  );
  return (
    <div class="pair">
      {edge('From, Hz', 'lowHz')}
      {edge('To, Hz', 'highHz')}
    </div>
  );
}
