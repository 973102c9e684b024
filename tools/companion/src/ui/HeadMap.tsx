import { type Electrode, GRADES, ohmsText, verdictOn } from './contact.ts';
import { Icon } from './Icon.tsx';
import { placesOf } from './places.ts';

const RING = 128;
const DISC = 29;
/** Characters that fit across a disc. A longer name is squeezed. */
const NAME_FITS = 4;

/** The electrodes on a head seen from above. Each one's words are inside its disc, and discs keep apart. */
export function HeadMap({ electrodes }: { electrodes: readonly Electrode[] }) {
  const places = placesOf(
    electrodes.map(({ name }) => name),
    (2 * DISC + 4) / RING,
  );
  return (
    <svg class="head" viewBox="-182 -186 364 352" role="list" aria-label="Electrodes">
      <path class="skull" d="M-17-159 0-183l17 24M-158-28c-24-8-24 52 0 44M158-28c24-8 24 52 0 44" />
      <circle class="skull" r="162" />
      <circle class="band" r={RING} />
      {electrodes.map((electrode, channel) => {
        const { name, grade, ohms } = electrode;
        const { x = 0, y = 0 } = places[channel] ?? {};
        return (
          <g
            key={name}
            class={`electrode ${grade}`}
            role="listitem"
            aria-label={`${name}: ${verdictOn(electrode)} ${ohmsText(ohms)}`}
            transform={`translate(${x * RING} ${y * RING})`}
          >
            <circle r={DISC} />
            <g transform="translate(-7.5 -26) scale(0.625)">
              <Icon name={GRADES[grade].icon} />
            </g>
            <text class="name" y="3" {...(name.length > NAME_FITS && { textLength: 48, lengthAdjust: 'spacingAndGlyphs' })}>
              {name}
            </text>
            <text y="16">{grade === 'off' ? 'off' : ohmsText(ohms)}</text>
          </g>
        );
      })}
    </svg>
  );
}
