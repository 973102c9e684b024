import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB } from 'idb';
import { fromVersion1 } from './migrate.ts';
import { type Chunk, type SessionRecord, VERSION } from './records.ts';

const DATABASE_NAME = 'headband-history';
/** Chunks read at a time, so that a long session is never in memory whole. */
const BATCH = 200;

interface Schema extends DBSchema {
  sessions: { key: string; value: SessionRecord };
  chunks: { key: [string, number]; value: Chunk };
}

const chunksOf = (id: string, from = 0) => IDBKeyRange.bound([id, from], [id, Infinity]);

/** An upgrade is one transaction. A failure aborts it, which fails the opening and leaves the old version as it was. */
async function migrateSessions(
  upgrade: IDBPTransaction<Schema, ('sessions' | 'chunks')[], 'versionchange'>,
  migrate: (old: SessionRecord) => SessionRecord,
): Promise<void> {
  upgrade.done.catch(() => undefined);
  const sessions = upgrade.objectStore('sessions');
  try {
    for (const old of await sessions.getAll()) await sessions.put(migrate(old));
  } catch {
    if (!upgrade.error) upgrade.abort();
  }
}

/** The sessions on this phone, in IndexedDB. */
export class History {
  private constructor(private readonly database: IDBPDatabase<Schema>) {}

  static async open(): Promise<History> {
    return new History(
      await openDB<Schema>(DATABASE_NAME, VERSION, {
        // Each version gets a step of its own, so that a phone can come from any earlier one.
        upgrade(database, from, _, transaction) {
          if (from < 1) {
            database.createObjectStore('sessions', { keyPath: 'id' });
            database.createObjectStore('chunks', { keyPath: ['session', 'sequence'] });
          }
          if (from < 2) void migrateSessions(transaction, fromVersion1);
          // Version 3 only adds fields that may be absent. Its number keeps an older app from misreading them.
        },
      }),
    );
  }

  /** Newest first. */
  async sessions(): Promise<SessionRecord[]> {
    return (await this.database.getAll('sessions')).sort((a, b) => b.startedAt - a.startedAt);
  }

  async save(session: SessionRecord): Promise<void> {
    await this.database.put('sessions', session);
  }

  /** Storing a chunk twice does no harm. */
  async append(chunks: readonly Chunk[]): Promise<void> {
    const transaction = this.database.transaction('chunks', 'readwrite');
    await Promise.all([transaction.done, ...chunks.map(async (chunk) => transaction.store.put(chunk))]);
  }

  async *chunks(id: string): AsyncGenerator<Chunk> {
    for (let from = 0; ;) {
      const batch = await this.database.getAll('chunks', chunksOf(id, from), BATCH);
      const last = batch.at(-1);
      if (!last) return;
      yield* batch;
      from = last.sequence + 1;
    }
  }

  async delete(id: string): Promise<void> {
    const transaction = this.database.transaction(['sessions', 'chunks'], 'readwrite');
    await Promise.all([
      transaction.done,
      transaction.objectStore('sessions').delete(id),
      transaction.objectStore('chunks').delete(chunksOf(id)),
    ]);
  }
}
