// Each fixture was recorded by its version and is never made again: every later version must open it whole.

import { readFileSync } from 'node:fs';
import type { SessionRecordV1 } from '../../src/history/migrate.ts';
import type { SessionRecord } from '../../src/history/records.ts';
import { inRepository } from './needs.ts';

interface Fixture<Record> {
  session: Record;
  chunks: string;
  cleanedSha256: string;
  rawSha256: string;
  csv: string;
}

const read = (version: number): unknown =>
  JSON.parse(readFileSync(inRepository(`tools/companion/tests/fixtures/history-v${version}.json`), 'utf8'));

export const version1 = () => read(1) as Fixture<SessionRecordV1>;

/** `archive` is the same session as an exported history. */
export const version2 = () => read(2) as Fixture<SessionRecord> & { archive: string };

export const version3 = () => read(3) as ReturnType<typeof version2>;
