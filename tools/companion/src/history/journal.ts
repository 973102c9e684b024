// A page that is closing cannot wait for IndexedDB, but localStorage is written at once.
// So the last second of a session goes there, and the next start moves it into the history.

import { fromBase64, toJson } from './base64.ts';
import type { History } from './database.ts';
import type { Chunk } from './records.ts';

const KEY = 'headband-journal-1';

export const chunksFromText = (text: string) =>
  JSON.parse(text, (key, value: unknown) =>
    (key === 'cleaned' || key === 'raw') && typeof value === 'string' ? fromBase64(value) : value,
  ) as Chunk[];

export function writeJournal(chunks: readonly Chunk[]): void {
  if (chunks.length > 0) localStorage.setItem(KEY, toJson(chunks));
}

export function clearJournal(): void {
  localStorage.removeItem(KEY);
}

export async function replayJournal(history: History): Promise<void> {
  const text = localStorage.getItem(KEY);
  if (text === null) return;
  const known = new Set((await history.sessions()).map((session) => session.id));
  await history.append(chunksFromText(text).filter((chunk) => known.has(chunk.session)));
  clearJournal();
}
