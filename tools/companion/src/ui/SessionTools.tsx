import { useState } from 'preact/hooks';
import type { App } from '../app/app.ts';
import { LONGEST_TEXT } from '../history/records.ts';
import type { Session } from '../training/session.ts';
import { Icon } from './Icon.tsx';

/** A practitioner's marker and pause. */
export function SessionTools({ app, session }: { app: App; session: Session }) {
  const [text, setText] = useState('');
  const [marked, setMarked] = useState<string>();
  const { onBreak } = session.feedback.value;
  function mark(event: Event): void {
    event.preventDefault();
    const words = text.trim() || 'Mark';
    session.mark(words, app.headband.stream.delayFrames.value);
    setMarked(words);
    setText('');
  }
  return (
    <form class="tools" onSubmit={mark}>
      <input
        aria-label="Marker"
        placeholder={marked ? `Marked: ${marked}` : 'Marker'}
        maxLength={LONGEST_TEXT.marker}
        autocomplete="off"
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <button class="round" aria-label="Mark">
        <Icon name="flag" />
      </button>
      <button type="button" class={onBreak ? 'primary' : undefined} onClick={() => session.setBreak(!onBreak)}>
        {onBreak ? 'Resume' : 'Pause'}
      </button>
    </form>
  );
}
