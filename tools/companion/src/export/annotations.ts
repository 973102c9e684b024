import { allocationOf, type Chunk, framesIn, type Marker, type SessionRecord } from '../history/records.ts';
import type { Span } from '../signal/block.ts';
import { type Tick, TICK_SECONDS } from '../training/tick.ts';

export interface Annotation extends Span {
  readonly text: string;
}

const textsOf = ({ rewarded, pause, inhibited, shed, overruled, moved, countInDoubt }: Tick, reward: string) =>
  [
    rewarded && reward,
    pause && `paused: ${pause}`,
    inhibited && 'inhibited',
    shed && `headband paused ${shed}`,
    overruled && 'went on regardless',
    moved && `threshold x ${moved}`,
    countInDoubt && 'count in doubt',
  ].filter((text) => typeof text === 'string');

/** A session's events, phases, rewards and pauses, and its length in frames. MNE leaves out spans named BAD_. */
export async function annotate(
  session: SessionRecord,
  chunks: AsyncIterable<Chunk>,
): Promise<{ annotations: Annotation[]; frames: number }> {
  const { montage } = session;
  const reward = allocationOf(session) === 'sham' ? 'sham reward' : 'reward';
  const tickFrames = Math.round(TICK_SECONDS * montage.sampleRate);
  const annotations: Annotation[] = [];
  const latest = new Map<string, { at: number; frames: number; text: string }>();
  let end = 0;

  /** Lengthens the latest span of this name to `to` if the two touch, or starts another. */
  function cover(text: string, from: number, to: number): void {
    const span = latest.get(text);
    if (span && from <= span.at + span.frames) {
      span.frames = to - span.at;
    } else {
      const next = { at: from, frames: to - from, text };
      latest.set(text, next);
      annotations.push(next);
    }
  }

  const markers: Marker[] = [];
  let tickStart = 0;
  for await (const chunk of chunks) {
    if (chunk.at > end) cover('BAD_gap', end, chunk.at);
    end = Math.max(end, chunk.at + framesIn(chunk, montage));
    annotations.push(...chunk.blinks.map((blink) => ({ ...blink, text: 'blink' })));
    markers.push(...(chunk.markers ?? []));
    for (const tick of chunk.ticks) {
      const tickEnd = tick.at + 1;
      cover(tick.phase, tickStart, tickEnd);
      for (const text of textsOf(tick, reward)) cover(text, tickEnd - tickFrames, tickEnd);
      tickStart = tickEnd;
    }
  }

  // The prefix keeps a marker from passing for one of ours, and control characters would end the annotation.
  for (const { at, text } of markers) {
    annotations.push({ at: Math.min(at, end - 1), frames: 0, text: `marker: ${text.replace(/\p{Cc}/gu, ' ')}` });
  }
  // A blink can be reported before its last frames arrive, and the session can end first.
  const inside = annotations
    .filter(({ at }) => at < end)
    .map((span) => ({ ...span, frames: Math.min(span.frames, end - span.at) }));
  return { annotations: inside.sort((a, b) => a.at - b.at), frames: end };
}
