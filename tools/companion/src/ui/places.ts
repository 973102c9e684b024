/** The 10–20 system seen from above, nose up: degrees clockwise from the nose, and a share of the outer ring's radius. */
const RIGHT_AND_MIDLINE: Record<string, readonly [number, number]> = {
  fpz: [0, 1],
  fp2: [22, 1],
  af8: [40, 1],
  af4: [24, 0.76],
  f8: [60, 1],
  f4: [42, 0.62],
  fz: [0, 0.5],
  t8: [98, 1],
  t4: [98, 1],
  c4: [90, 0.5],
  cz: [0, 0],
  tp10: [115, 1],
  p8: [128, 1],
  t6: [128, 1],
  p4: [138, 0.62],
  pz: [180, 0.5],
  po8: [142, 1],
  o2: [158, 1],
  oz: [180, 1],
};
const NUDGES = 60;

export interface Place {
  x: number;
  y: number;
}

/** Where an electrode belongs. Odd numbers mirror the next even one; other names go round an inner ring. */
function placeOf(name: string, channel: number, channels: number): Place {
  const [, letters = '', digits = ''] = /^([a-z]+)(\d*)/.exec(name.toLowerCase()) ?? [];
  const left = Number(digits) % 2 === 1;
  const key = left ? `${letters}${Number(digits) + 1}` : letters + digits;
  const known = Object.hasOwn(RIGHT_AND_MIDLINE, key) ? RIGHT_AND_MIDLINE[key] : undefined;
  const [degrees, radius] = known ?? [(360 * channel) / channels, 0.55];
  const angle = ((known && left ? -degrees : degrees) * Math.PI) / 180;
  return { x: radius * Math.sin(angle), y: -radius * Math.cos(angle) };
}

/** Places on a head of radius 1. Neighbours are nudged until they are `apart`, so that no label covers another. */
export function placesOf(names: readonly string[], apart: number): Place[] {
  const places = names.map((name, channel) => placeOf(name, channel, names.length));
  for (let round = 0; round < NUDGES; round++) {
    for (const [index, one] of places.entries()) {
      for (const other of places.slice(0, index)) {
        const short = (apart - Math.hypot(one.x - other.x, one.y - other.y)) / 2;
        if (short <= 0) continue;
        const angle = Math.atan2(one.y - other.y, one.x - other.x);
        nudge(one, angle, short);
        nudge(other, angle, -short);
      }
    }
  }
  return places;
}

function nudge(place: Place, angle: number, distance: number): void {
  const [x, y] = [place.x + distance * Math.cos(angle), place.y + distance * Math.sin(angle)];
  const beyond = Math.max(1, Math.hypot(x, y));
  Object.assign(place, { x: x / beyond, y: y / beyond });
}
