import { useEffect, useRef } from 'preact/hooks';
import type { Player } from '../sound/player.ts';

/** The wearer's video, in the scene's place. The player owns the element, so that it outlives the screen. */
export function Film({ player }: { player: Player }) {
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => holder.current?.replaceChildren(player.element), [player]);
  return <div class="scene film" ref={holder} role="img" aria-label={player.name} />;
}
