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
import { FitCheck } from '../signal/fitCheck.ts';
import { Scope } from '../signal/scope.ts';
import { Player } from '../sound/player.ts';
import { Soundtrack } from '../sound/soundtrack.ts';
import { feedbackDelaySeconds } from '../training/delay.ts';
import { type Plan, planWithout } from '../training/plan.ts';
import { Session } from '../training/session.ts';
import { prefer, preferences } from './preferences.ts';
import { go, route, type Screen } from './route.ts';
import { keepAwake } from './wakeLock.ts';

/** The other screens need no stream, and without one the headband can sleep. */
const STREAMS: Partial<Record<Screen, number>> = { fit: Mode.impedance, live: Mode.electrodes, train: Mode.electrodes };

/** What the screens show and can ask for. It joins the headband, the session, the history and the browser. */
export class App {
  readonly headband = new Headband();
  /** The wearer's own file, if they have chosen one since the app opened. */
  readonly player = signal<Player | undefined>(undefined);
  /** The running session's. */
  readonly soundtrack = signal<Soundtrack | undefined>(undefined);
  readonly session = signal<Session | undefined>(undefined);
  readonly sessions = signal<readonly SessionRecord[]>([]);
  readonly notice = signal<string | undefined>(undefined);
  /** Set when this build is not the one that ran last. */
  readonly updated = signal(false);
  readonly scope = computed(() => this.headband.stream.montage.value && new Scope(this.headband.stream.montage.value));
  readonly analyser = computed(() => this.headband.stream.montage.value && new Analyser(this.headband.stream.montage.value));
  /** Each stream is judged afresh, since the band may have been moved in between. */
  readonly fitCheck = computed(() => {
    const { mode, montage } = this.headband.stream;
    return mode.value !== undefined && route.value.screen === 'fit' && montage.value ? new FitCheck(montage.value) : undefined;
  });
  /** Whether samples are arriving. */
  readonly flowing = computed(() => this.headband.stream.mode.value !== undefined && !this.headband.stalled.value);

  private leaveSession: (() => void) | undefined;

  /** `served` names the source behind `headband app`, if that is where the page came from. */
  constructor(
    readonly history: History,
    readonly served: string | undefined,
  ) {
    // The bundle's address holds a hash of its code.
    const { introduced, build } = preferences.value;
    this.updated.value = introduced && build !== import.meta.url;
    prefer({ build: import.meta.url });
    this.headband.stream.listeners.add({
      block: (block) => {
        this.scope.value?.push(block);
        this.analyser.value?.push(block);
        this.fitCheck.value?.push(block);
      },
      blink: (blink) => this.scope.value?.addBlink(blink),
    });
    this.headband.stream.probeListeners.add({ block: (block) => this.fitCheck.value?.push(block) });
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
    // A page cannot open the wearer's file again by itself, so a built-in sound takes over.
    this.enter(session, new Soundtrack(preferences.value.voice));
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

  async begin(plan: Plan, about: Pick<SessionRecord, 'participant' | 'without' | 'concealed' | 'drawn'>): Promise<void> {
    const { montage, delayFrames } = this.headband.stream;
    const [info, settings] = [this.headband.info.value, this.headband.settings.value];
    if (!montage.value || !info || !settings) return;
    const { voice } = preferences.value;
    const soundtrack = new Soundtrack(this.player.value ?? voice);
    soundtrack.unlock();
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
      medium: this.player.value?.medium ?? voice,
      notes: '',
      delaySeconds: feedbackDelaySeconds(plan.goal, montage.value.sampleRate, delayFrames.value),
      ...about,
    };
    await this.history.save(record);
    this.enter(await Session.open(this.history, record), soundtrack);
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
    const { plan, montage, participant, without = [], concealed, drawn } = session.record;
    const next = planWithout(plan, [...without, ...lost], montage.names);
    if (!next) return;
    const { trainingSecondsLeft, block } = session.feedback.value;
    const blocks = plan.blocks && { ...plan.blocks, count: plan.blocks.count - block + 1 };
    try {
      await this.leave(session);
      const dropped = [...without, ...lost.filter((name) => plan.channels.includes(name))];
      await this.begin(
        { ...next, trainingSeconds: Math.ceil(trainingSecondsLeft), blocks },
        { participant, without: dropped, concealed, drawn },
      );
    } finally {
      if (this.session.value === session) this.session.value = undefined;
    }
  }

  /** Without a file, a built-in sound is the feedback again. One that cannot be played leaves the choice as it was. */
  async chooseFile(file: File | undefined): Promise<void> {
    const player = file && (await Player.open(file));
    this.player.value?.close();
    this.player.value = player;
  }

  async amend(record: SessionRecord, changes: Partial<Pick<SessionRecord, 'notes' | 'concealed'>>): Promise<void> {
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

  private enter(session: Session, soundtrack: Soundtrack): void {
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
      soundtrack.accompany(session, this.flowing, () => preferences.value.sound),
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
    this.soundtrack.value = soundtrack;
    this.session.value = session;
  }
}
