import { computed, effect, signal, untracked } from '@preact/signals';
import { importHistory } from '../history/archive.ts';
import type { History } from '../history/database.ts';
import { clearJournal, replayJournal, writeJournal } from '../history/journal.ts';
import { originOf } from '../history/origin.ts';
import { type SessionRecord, VERSION } from '../history/records.ts';
import { summarize } from '../history/summarize.ts';
import { BluetoothLink, chooseHeadband, rememberedHeadband } from '../link/bluetooth.ts';
import { Headband } from '../link/headband.ts';
import { SocketLink } from '../link/socket.ts';
import { Trouble } from '../link/trouble.ts';
import { Mode } from '../protocol/codes.ts';
import { messageOf } from '../protocol/explain.ts';
import { Analyser } from '../signal/analyser.ts';
import { Scope } from '../signal/scope.ts';
import { feedbackDelaySeconds } from '../training/delay.ts';
import { type Plan, planWithout } from '../training/plan.ts';
import { Session } from '../training/session.ts';
import { Sound } from '../training/sound.ts';
import { prefer, preferences } from './preferences.ts';
import { go, route, type Screen } from './route.ts';
import { accompany } from './soundtrack.ts';
import { keepAwake } from './wakeLock.ts';

/** The other screens need no stream, and without one the headband can sleep. */
const STREAMS: Partial<Record<Screen, number>> = { fit: Mode.impedance, live: Mode.electrodes, train: Mode.electrodes };

/** What the screens show and can ask for. It joins the headband, the session, the history and the browser. */
export class App {
  readonly headband = new Headband();
  readonly sound = new Sound();
  readonly session = signal<Session | undefined>(undefined);
  readonly sessions = signal<readonly SessionRecord[]>([]);
  readonly notice = signal<string | undefined>(undefined);
  readonly scope = computed(() => this.headband.stream.montage.value && new Scope(this.headband.stream.montage.value));
  readonly analyser = computed(() => this.headband.stream.montage.value && new Analyser(this.headband.stream.montage.value));
  /** Whether samples are arriving. */
  readonly flowing = computed(() => this.headband.stream.mode.value !== undefined && !this.headband.stalled.value);

  private leaveSession: (() => void) | undefined;

  /** `served` names the source behind `headband app`, if that is where the page came from. */
  constructor(
    readonly history: History,
    readonly served: string | undefined,
  ) {
    this.headband.stream.listeners.add({
      block: (block) => {
        this.scope.value?.push(block);
        this.analyser.value?.push(block);
      },
      blink: (blink) => this.scope.value?.addBlink(blink),
    });
    const hidden = signal(document.hidden);
    document.addEventListener('visibilitychange', () => (hidden.value = document.hidden));
    effect(() => {
      const mode = this.session.value ? Mode.electrodes : hidden.value ? undefined : STREAMS[route.value.screen];
      const cleaning = this.session.value?.record.cleaning ?? preferences.value.cleaning;
      untracked(() => this.headband.wishFor({ mode, cleaning }));
    });
    effect(() => {
      if (this.headband.state.value === 'connected') untracked(() => prefer({ introduced: true }));
    });
  }

  /** Loads the history, and takes up a session that a reload or a crash left unfinished. */
  async restore(): Promise<void> {
    await replayJournal(this.history);
    this.sessions.value = await this.history.sessions();
    const unfinished = this.sessions.value.filter(({ summary }) => !summary);
    // An earlier version's baseline was measured in another way, and set no limits, so its session cannot go on.
    const newest = unfinished[0]?.recordedBy === VERSION ? unfinished.shift() : undefined;
    for (const record of unfinished) await this.close(record);
    if (!newest) return;
    const session = await Session.open(this.history, newest);
    this.enter(session);
    if (session.over.value) return;

    const { deviceId } = preferences.value;
    const device = await rememberedHeadband(deviceId);
    if (device) this.headband.connect(new BluetoothLink(device), 'reconnecting');
    else if (this.served && !deviceId) this.headband.connect(new SocketLink(), 'reconnecting');
  }

  async connectBluetooth(): Promise<void> {
    try {
      const device = await chooseHeadband();
      if (!device) return;
      prefer({ deviceId: device.id });
      this.headband.connect(new BluetoothLink(device));
    } catch (error) {
      if (!(error instanceof Trouble)) throw error;
      this.headband.disconnect(error);
    }
  }

  connectServed(): void {
    prefer({ deviceId: undefined });
    this.headband.connect(new SocketLink());
  }

  async begin(plan: Plan, about: Pick<SessionRecord, 'participant' | 'without'>): Promise<void> {
    const { montage, delayFrames } = this.headband.stream;
    const [info, settings] = [this.headband.info.value, this.headband.settings.value];
    if (!montage.value || !info || !settings) return;
    if (preferences.value.sound) this.sound.unlock();
    // Asks the browser not to clear the history when space runs short. It may say no.
    void navigator.storage.persist();
    const record: SessionRecord = {
      id: crypto.randomUUID(),
      recordedBy: VERSION,
      // The next frame to arrive was measured a cleaner's delay ago.
      startedAt: Date.now() - Math.round((1000 * delayFrames.value) / montage.value.sampleRate),
      utcOffsetMinutes: -new Date().getTimezoneOffset(),
      device: settings.name,
      origin: originOf(info, settings),
      cleaning: preferences.value.cleaning,
      montage: montage.value,
      plan,
      notes: '',
      delaySeconds: feedbackDelaySeconds(plan.goal, montage.value.sampleRate, delayFrames.value),
      ...about,
    };
    await this.history.save(record);
    this.enter(await Session.open(this.history, record));
  }

  async end(): Promise<void> {
    const session = this.session.value;
    if (!session || !this.leaveSession) return;
    try {
      await this.leave(session);
      go(`history/${session.record.id}`);
    } finally {
      this.session.value = undefined;
    }
    this.notice.value = session.over.value?.notice ?? this.notice.value;
  }

  /**
   * Goes on from a new baseline, perhaps without some electrodes. Values and limits mean nothing against another baseline,
   * so the time that is left becomes a session of its own, and the first part is kept like any that ended early.
   */
  async beginAgain(lost: readonly string[]): Promise<void> {
    const session = this.session.value;
    if (!session || !this.leaveSession) return;
    const { plan, montage, participant, without = [] } = session.record;
    const next = planWithout(plan, [...without, ...lost], montage.names);
    if (!next) return;
    const { stage, secondsLeft } = session.feedback.value;
    const trainingSeconds = stage === 'training' ? Math.ceil(secondsLeft) : plan.trainingSeconds;
    try {
      await this.leave(session);
      const dropped = [...without, ...lost.filter((name) => plan.channels.includes(name))];
      await this.begin({ ...next, trainingSeconds }, { participant, without: dropped });
    } finally {
      if (this.session.value === session) this.session.value = undefined;
    }
  }

  async amend(record: SessionRecord, changes: Pick<SessionRecord, 'notes'>): Promise<void> {
    const amended = { ...record, ...changes };
    this.sessions.value = this.sessions.value.map((other) => (other.id === record.id ? amended : other));
    await this.history.save(amended);
  }

  async import(file: Blob): ReturnType<typeof importHistory> {
    try {
      return await importHistory(this.history, file);
    } finally {
      this.sessions.value = await this.history.sessions();
    }
  }

  async delete(records: readonly SessionRecord[]): Promise<void> {
    for (const { id } of records) await this.history.delete(id);
    this.sessions.value = await this.history.sessions();
    go('history');
  }

  /** Runs what a tap asked for, and tells the wearer if it fails. */
  run(work: Promise<void>): void {
    work.catch((error: unknown) => this.report(error));
  }

  private report(error: unknown): void {
    const full = error instanceof DOMException && error.name === 'QuotaExceededError';
    this.notice.value = full ? 'The phone’s storage is full. Delete old sessions or free some space.' : messageOf(error);
  }

  private async leave(session: Session): Promise<void> {
    this.leaveSession?.();
    this.leaveSession = undefined;
    // If the phone is full, the last second is lost, but the rest can still be summed up.
    await session.flush().catch((error: unknown) => this.report(error));
    clearJournal();
    await this.close(session.record);
  }

  private async close(record: SessionRecord): Promise<void> {
    const closed = { ...record, summary: await summarize(record, this.history.chunks(record.id)) };
    this.sessions.value = [closed, ...this.sessions.value.filter(({ id }) => id !== record.id)].sort(
      (a, b) => b.startedAt - a.startedAt,
    );
    await this.history.save(closed);
  }

  private enter(session: Session): void {
    const { listeners } = this.headband.stream;
    const page = new AbortController();
    const saveForReload = () => writeJournal(session.unsaved());
    addEventListener('pagehide', saveForReload, { signal: page.signal });
    document.addEventListener('visibilitychange', saveForReload, { signal: page.signal });
    const expiry = setInterval(() => session.checkForEnd(), 10_000);

    const undo = [
      keepAwake(() => (this.notice.value = 'This browser will not keep the screen on. Lengthen the phone’s screen timeout.')),
      effect(() => {
        if (!this.flowing.value) session.interrupt();
      }),
      accompany(session, this.sound, this.flowing, () => preferences.value.sound),
      effect(() => {
        if (session.over.value) queueMicrotask(() => this.run(this.end()));
      }),
    ];
    this.leaveSession = () => {
      for (const stop of undo) stop();
      listeners.delete(session);
      page.abort();
      clearInterval(expiry);
    };
    listeners.add(session);
    this.session.value = session;
  }
}
