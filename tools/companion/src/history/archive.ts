// The whole history as one file of JSON lines: a heading, then each session followed by its chunks, then a count of
// the lines before, which shows that none is missing. Neither direction holds more than a few minutes of it in memory.

import * as v from 'valibot';
import { toJson } from './base64.ts';
import type { History } from './database.ts';
import { type Chunk, framesIn, type SessionRecord, VERSION } from './records.ts';
import { CHUNK, SESSION } from './schema.ts';
import { summarize } from './summarize.ts';

const FORMAT = 'headband-history';
/** Version 1 had no history file. Later versions only add fields, so one schema reads them all. */
const FIRST_VERSION = 2;
const BATCH = 200;
/** A second of samples is 16,000 characters. */
const LONGEST_LINE = 1_000_000;
/** Gaps are filled in an export, so a false time could ask for any amount of memory. */
const LONGEST_SESSION_HOURS = 48;

const HEADING = v.object({ format: v.literal(FORMAT), version: v.number() });
const LINE = v.object({ session: v.optional(SESSION), chunk: v.optional(CHUNK), lines: v.optional(v.number()) });

type Entry = { session: SessionRecord } | { chunk: Omit<Chunk, 'session'> };

export async function exportHistory(history: History): Promise<Blob> {
  const parts: Blob[] = [];
  let batch: string[] = [];
  let lines = 0;
  function write(line: object): void {
    lines++;
    if (batch.push(`${toJson(line)}\n`) < BATCH) return;
    parts.push(new Blob(batch));
    batch = [];
  }

  write({ format: FORMAT, version: VERSION });
  for (const session of await history.sessions()) {
    // A summary is worked out again from the log, so that a file cannot hold two stories.
    write({ session: { ...session, summary: undefined } });
    for await (const chunk of history.chunks(session.id)) write({ chunk: { ...chunk, session: undefined } });
  }
  write({ lines });
  return new Blob([...parts, ...batch], { type: 'application/jsonl' });
}

/**
 * Adds a file's sessions to the history. The whole file is checked first, and a session that is here already stays as it is.
 * Each session appears only once its log is stored, so an import that is cut short can simply be repeated.
 */
export async function importHistory(history: History, file: Blob): Promise<{ added: number; known: number }> {
  const check = entriesOf(file);
  while (!(await check.next()).done);

  const stored = new Map((await history.sessions()).map(({ id, startedAt }) => [id, startedAt]));
  const outcome = { added: 0, known: 0 };
  let open: SessionRecord | undefined;
  let batch: Chunk[] = [];
  async function flush(): Promise<void> {
    await history.append(batch);
    batch = [];
  }
  async function close(): Promise<void> {
    if (!open) return;
    await flush();
    await history.save({ ...open, summary: await summarize(open, history.chunks(open.id)) });
    stored.set(open.id, open.startedAt);
    outcome.added++;
    open = undefined;
  }

  try {
    for await (const entry of entriesOf(file)) {
      if ('chunk' in entry) {
        if (open && batch.push({ session: open.id, ...entry.chunk }) >= BATCH) await flush();
        continue;
      }
      await close();
      // Another session under the same id gets one of its own.
      let { id } = entry.session;
      while (stored.has(id) && stored.get(id) !== entry.session.startedAt) id += '_';
      if (stored.has(id)) {
        outcome.known++;
      } else {
        // An earlier import may have been cut off in this session's log.
        await history.delete(id);
        open = { ...entry.session, id };
      }
    }
    await close();
  } catch (error) {
    if (open) await history.delete(open.id);
    throw error;
  }
  return outcome;
}

const refusal = (cause: string, cure: string) => new Error(`${cause}, so nothing was imported. ${cure}`);
const notAHistory = () => refusal('This is not a history file', 'Choose one that “Export the history” saved.');
const damage = (where: string) => refusal(`The file is damaged ${where}`, 'Export it again.');

async function* entriesOf(file: Blob): AsyncGenerator<Entry> {
  let number = 0;
  let ended = false;
  let log: { session: SessionRecord; sequence: number; end: number } | undefined;
  for await (const text of linesOf(file)) {
    if (++number === 1) {
      checkHeading(text);
      continue;
    }
    const line = v.safeParse(LINE, parsed(text));
    if (!line.success) throw damage(`in line ${number} (${v.getDotPath(line.issues[0]) ?? 'not readable'})`);
    const { session, chunk, lines } = line.output;
    if (ended) throw damage('after its end');
    if (session) {
      log = { session, sequence: -1, end: 0 };
      yield { session };
    } else if (chunk && log && chunk.sequence > log.sequence && fits(chunk, log.session, log.end)) {
      log = { ...log, sequence: chunk.sequence, end: Math.max(log.end, chunk.at + framesIn(chunk, log.session.montage)) };
      yield { chunk };
    } else if (lines === number - 1) {
      ended = true;
    } else {
      throw damage(`in or before line ${number}`);
    }
  }
  if (!ended) throw number === 0 ? notAHistory() : refusal('The file is cut short', 'Export or copy it again.');
}

function checkHeading(text: string): void {
  const heading = v.safeParse(HEADING, parsed(text));
  if (!heading.success || heading.output.version < FIRST_VERSION) throw notAHistory();
  if (heading.output.version > VERSION) throw refusal('The file is from a newer version of the app', 'Update this one.');
}

/** Whether a chunk has whole frames, none of them before `end`, and ticks only among them. */
function fits(chunk: Omit<Chunk, 'session'>, { montage }: SessionRecord, end: number): boolean {
  const { at, cleaned, raw = cleaned, ticks } = chunk;
  const frames = framesIn(chunk, montage);
  const inTime = (frames === 0 || at >= end) && at < LONGEST_SESSION_HOURS * 3600 * montage.sampleRate;
  return (
    inTime &&
    Number.isInteger(frames) &&
    raw.length === cleaned.length &&
    ticks.every((tick) => tick.at >= at && tick.at < at + frames)
  );
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The lines that are not blank. An overlong one comes in pieces, none of which is JSON. */
async function* linesOf(file: Blob): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let rest = '';
  for (let at = 0; at < file.size; at += LONGEST_LINE) {
    const lines = (rest + decoder.decode(await file.slice(at, at + LONGEST_LINE).arrayBuffer(), { stream: true })).split('\n');
    rest = (lines.at(-1)?.length ?? 0) > LONGEST_LINE ? '' : (lines.pop() ?? '');
    yield* lines.filter((line) => line.trim());
  }
  if (rest.trim()) yield rest;
}
