import { computed, signal } from '@preact/signals';
import { Capability, Mode, StopReason } from '../protocol/codes.ts';
import type { Command } from '../protocol/commands.ts';
import { explainStop, messageOf } from '../protocol/explain.ts';
import type { Packet } from '../protocol/packets.ts';
import type { Info } from '../protocol/replies.ts';
import type { Settings } from '../protocol/settings.ts';
import { Connection, Refusal } from './connection.ts';
import type { Link } from './link.ts';
import { Stream } from './stream.ts';
import { BATTERY_FLAT, LOST, NO_ANSWER, OUT_OF_REACH, PROBABLY_FLAT, PROBABLY_NOT_PAIRED, Trouble } from './trouble.ts';

// Silence is counted in checks, not read off a clock, so that a page that was frozen does not blame the headband.
const CHECK_MS = 250;
const CHECKS_TO_STALL = 5;
const CHECKS_TO_RECONNECT = 40;
const RETRY_MS = { first: 250, longest: 4000 };
/** Connections in a row that drop before their first answer, after which the pairing is the likely cause. */
const SNUBS_TO_BLAME_PAIRING = 2;

const troubleOf = (error: unknown) => (error instanceof Trouble ? error : new Trouble('No stream', messageOf(error)));

export type LinkState = 'disconnected' | 'connecting' | 'connected' | 'reconnecting';

export interface Wish {
  /** Nothing for no stream, so that the headband can sleep. */
  readonly mode: number | undefined;
  readonly cleaning: boolean;
}

/** Keeps a headband connected and streaming what is wished for, through dropped links and stalls. */
export class Headband {
  readonly stream = new Stream();
  readonly state = signal<LinkState>('disconnected');
  readonly stalled = signal(false);
  /** Why there is no connection or no stream, for the wearer. */
  readonly trouble = signal<Trouble | undefined>(undefined);
  readonly problem = computed(() => this.trouble.value?.line);
  readonly info = signal<Info | undefined>(undefined);
  readonly settings = signal<Settings | undefined>(undefined);

  private wish: Wish = { mode: Mode.electrodes, cleaning: true };
  /** What each connection is streaming. An answer that comes late for an old one says nothing about the new. */
  private readonly granted = new WeakMap<Connection, Wish>();
  private link: Link | undefined;
  private connection: Connection | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private retry: ReturnType<typeof setTimeout> | undefined;
  private retryMs = RETRY_MS.first;
  private watchdog: ReturnType<typeof setInterval> | undefined;
  private quietChecks = 0;
  private snubs = 0;

  /** A first connection is tried once. One that is resumed, like one that drops, is tried for as long as that can help. */
  connect(link: Link, state: 'connecting' | 'reconnecting' = 'connecting'): void {
    this.disconnect();
    this.link = link;
    this.state.value = state;
    this.attempt(link);
  }

  disconnect(trouble?: Trouble): void {
    this.hangUp();
    this.link = this.info.value = this.settings.value = undefined;
    this.stream.forgetHeadband();
    this.trouble.value = trouble;
    this.state.value = 'disconnected';
  }

  wishFor(wish: Wish): void {
    if (wish.mode === this.wish.mode && wish.cleaning === this.wish.cleaning) return;
    this.wish = wish;
    if (wish.mode === undefined && this.state.value === 'reconnecting') this.disconnect(this.trouble.value);
    if (this.connection) this.grantWish(this.connection);
  }

  /** Settings are written only between streams, so this stops the stream and starts another. Rejects with the reason. */
  async configure(command: Command): Promise<void> {
    const { connection } = this;
    if (!connection || this.state.value !== 'connected') throw new Error('The headband is not connected. Try again when it is.');
    try {
      await this.inTurn(async () => {
        await this.stop(connection);
        await connection.ask(command);
        this.settings.value = (await connection.ask({ type: 'getSettings' })).settings;
      });
    } finally {
      this.grantWish(connection);
    }
  }

  private attempt(link: Link): void {
    const connection = (this.connection = new Connection(link));
    this.inTurn(async () => {
      await connection.open(
        (packet) => this.take(packet),
        (trouble) => this.lose(connection, trouble),
      );
      this.info.value = (await connection.ask({ type: 'getInfo' })).info;
      this.settings.value = (await connection.ask({ type: 'getSettings' })).settings;
      await connection.ask({ type: 'getStatus' });
      if (connection !== this.connection) return;
      this.state.value = 'connected';
      this.trouble.value = undefined;
      this.snubs = 0;
      this.watchdog = setInterval(() => this.check(connection), CHECK_MS);
    }).catch((error: unknown) => this.lose(connection, troubleOf(error)));
    this.grantWish(connection);
  }

  private grantWish(connection: Connection): void {
    this.inTurn(async () => {
      const { wish } = this;
      if (connection !== this.connection || this.granted.get(connection) === wish) return;
      const canMeasure = ((this.info.value?.capabilities ?? 0) & Capability.impedance) !== 0;
      await this.stop(connection);
      if (wish.mode !== undefined) {
        const mode = canMeasure ? wish.mode : Mode.electrodes;
        await connection.ask({ type: 'start', mode, cleaning: wish.cleaning, firstIndex: 0 });
      }
      this.granted.set(connection, wish);
      this.trouble.value = undefined;
    }).catch((error: unknown) => {
      // After a refusal the link is still good for the settings, and the watchdog tries again.
      if (error instanceof Refusal) this.trouble.value = troubleOf(error);
      else this.lose(connection, troubleOf(error));
    });
  }

  private async stop(connection: Connection): Promise<void> {
    this.granted.delete(connection);
    this.quietChecks = 0;
    this.stalled.value = false;
    this.stream.end();
    await connection.ask({ type: 'stop' });
  }

  private take(packet: Packet): void {
    if (this.stream.take(packet, this.settings.value)) {
      this.quietChecks = 0;
      this.stalled.value = false;
      this.retryMs = RETRY_MS.first;
    } else if (packet.type === 'stopped' && this.stream.mode.value !== undefined) {
      this.stream.end();
      if (packet.reason === StopReason.batteryFlat) this.disconnect(BATTERY_FLAT);
      else this.trouble.value = troubleOf(explainStop(packet));
    }
  }

  private check(connection: Connection): void {
    if (this.wish.mode === undefined) return;
    if (++this.quietChecks >= CHECKS_TO_STALL) this.stalled.value = true;
    if (this.quietChecks >= CHECKS_TO_RECONNECT) this.lose(connection, this.trouble.value ?? NO_ANSWER);
  }

  private lose(connection: Connection, reported: Trouble): void {
    const { link } = this;
    if (connection !== this.connection || !link) return;
    const trouble = this.diagnose(connection, reported);
    if (trouble.final || this.state.value === 'connecting') {
      this.disconnect(trouble);
    } else if (this.wish.mode === undefined) {
      // With nothing to send, a headband goes to sleep, which is no trouble.
      this.disconnect();
    } else {
      this.hangUp();
      this.trouble.value = trouble;
      this.state.value = 'reconnecting';
      this.retry = setTimeout(() => this.attempt(link), this.retryMs);
      this.retryMs = Math.min(2 * this.retryMs, RETRY_MS.longest);
    }
  }

  /** The radio only says that the headband is gone. What came before may say why. */
  private diagnose(connection: Connection, trouble: Trouble): Trouble {
    this.snubs = trouble === LOST && !connection.answered ? this.snubs + 1 : 0;
    if (this.snubs >= SNUBS_TO_BLAME_PAIRING) return PROBABLY_NOT_PAIRED;
    return trouble === OUT_OF_REACH && this.stream.status.value?.batteryLow ? PROBABLY_FLAT : trouble;
  }

  private hangUp(): void {
    clearTimeout(this.retry);
    clearInterval(this.watchdog);
    this.connection?.close();
    this.connection = undefined;
    this.stream.end();
    this.quietChecks = 0;
    this.stalled.value = false;
  }

  /** Web Bluetooth allows one operation at a time, and a stop, a change and a start must not interleave with another's. */
  private inTurn(work: () => Promise<void>): Promise<void> {
    const turn = this.queue.then(work);
    this.queue = turn.catch(() => undefined);
    return turn;
  }
}
