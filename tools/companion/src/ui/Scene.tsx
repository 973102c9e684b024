export type Mood = 'resting' | 'waiting' | 'rewarded' | 'paused';

const LINE_Y = 190;
/** A low scene is cropped, and the sun must stay in it. */
const TRAVEL = { full: 105, low: 40 };
/** Where the sun waits while there is nothing to show: just under the line. */
const RESTING_LEAD = -0.25;
const RAYS = Array.from({ length: 12 }, (_, i) => i * 30);
const STARS = 'M48 70h.01M96 34h.01M140 92h.01M286 48h.01M322 112h.01M240 22h.01M28 150h.01M344 28h.01M70 120h.01';

/**
 * A sun over a lake. Its height is the wearer's lead over the threshold, which is the dashed line; above it, the sun
 * grows rays and the sky warms. A pause hides it behind a cloud. So shape and place say all that colour does.
 */
export function Scene({ mood, lead, line = false, low = false }: { mood: Mood; lead: number; line?: boolean; low?: boolean }) {
  const rise = TRAVEL[low ? 'low' : 'full'] * Math.tanh(1.5 * (mood === 'paused' || mood === 'resting' ? RESTING_LEAD : lead));
  return (
    <div class={`scene ${mood}`}>
      <svg viewBox="0 0 360 420" preserveAspectRatio="xMidYMid slice" aria-hidden="true">
        <defs>
          {['cool', 'warm', 'lake'].map((name) => (
            <linearGradient key={name} id={name} x2="0" y2="1">
              <stop offset="0" />
              <stop offset="1" />
            </linearGradient>
          ))}
          <radialGradient id="halo">
            <stop offset="0.2" />
            <stop offset="1" stop-opacity="0" />
          </radialGradient>
        </defs>
        <rect width="360" height="330" fill="url(#cool)" />
        <rect class="daylight" width="360" height="330" fill="url(#warm)" />
        <path class="stars" d={STARS} />
        {line && <path class="threshold" d={`M0 ${LINE_Y}H360`} />}
        <g class="sun" style={{ transform: `translate(180px, ${LINE_Y - rise}px)` }}>
          <circle class="daylight" r="130" fill="url(#halo)" />
          <g class="rays daylight">
            {RAYS.map((angle) => (
              <path key={angle} d="M0 -46v-12" transform={`rotate(${angle})`} />
            ))}
          </g>
          <circle class="disc" r="34" />
          <path class="cloud" d="M-52 36a21 21 0 0 1-2-42 30 30 0 0 1 56-12 23 23 0 0 1 38 14 20 20 0 1 1 8 40Z" />
        </g>
        <path class="far" d="M0 262c34-26 60-30 96-6s58 42 92 36 62-52 100-54 52 14 72 26v66H0Z" />
        <path class="near" d="M0 296c40-14 74-8 110 8s64 20 100 12 96-34 150-26v40H0Z" />
        <rect y="329" width="360" height="91" fill="url(#lake)" />
        <path class="glitter" d="M142 344h76M154 359h52M136 374h30M180 374h40M166 390h28M174 405h12" />
      </svg>
    </div>
  );
}
