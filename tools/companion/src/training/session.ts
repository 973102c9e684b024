import { signal } from '@preact/signals';
import type { History } from '../history/database.ts';
import { Recorder } from '../history/recorder.ts';
import { type Chunk, framesIn, type SessionRecord } from '../history/records.ts';
import { type Moment, momentAt, now, since } from '../link/clock.ts';
import type { EegListener } from '../link/stream.ts';
import { gapFrames } from '../link/timeline.ts';
import type { Block, Montage, Span } from '../signal/block.ts';
import { Caption, type Topic } from './caption.ts';
import type { PauseReason } from './gate.ts';
import type { Culprits } from './referee.ts';
import type { Position } from './schedule.ts';
import type { Gauges, Response } from './scorer.ts';
import { Trainer } from './trainer.ts';

/** After this long without samples a session is over: the wearer has left, and the export would be mostly filler. */
export const LONGEST_GAP_MINUTES = 10;
const LONGEST_GAP_MS = LONGEST_GAP_MINUTES * 60_000;

/** A break that was forgotten would fill the phone and drain the headband. */
const LONGEST_BREAK_MINUTES = 30;
/** How long a pause lasts before the wearer is offered a way out: to drop a dead or unfit electrode, or to take a new baseline. */
export const OFFER_SECONDS = { drop: 3, baseline: 20 };

/** Each press moves the threshold by this factor, up to so many presses either way. */
const THRESHOLD_STEP = { factor: 1.05, most: 30 };

/** What the screen shows. */
export interface Feedback extends Position {
  readonly trainingSecondsLeft: number;
  readonly onBreak: boolean;
  readonly pause?: PauseReason;
  readonly culprits: Culprits;
  /** How long the pause or the break has lasted. */
  readonly idleSeconds: number;
  readonly response?: Response;
  readonly rewardRate?: number;
  readonly topic: Topic;
  readonly gauges: Gauges;
  readonly thresholdFactor: number;
}

/** A session in progress: it feeds the stream to the trainer and both to the history. */
export class Session implements EegListener {
  /** Changes with every tick. */
  readonly feedback;
  /** Changes with every packet, for the sound. */
  readonly response = signal<Response | undefined>(undefined);
  /** Set when the session is over by itself, with a notice for the wearer unless it simply ran its time. */
  readonly over = signal<{ notice?: string } | undefined>(undefined);

  private readonly recorder: Recorder;
  private readonly caption = new Caption();
  /** From the stream's time to the session's; known once a block has come. */
  private shift: number | undefined;

  private constructor(
    history: History,
    readonly record: SessionRecord,
    private readonly trainer: Trainer,
    private newest: { end: number; arrival: Moment },
    sequence: number,
  ) {
    this.recorder = new Recorder(history, record, sequence, () => {
      this.over.value ??= { notice: 'The session ended because the phone could not store more. Free some space.' };
    });
    this.feedback = signal(this.describe());
    this.checkForEnd();
  }

  /** Begins a session, or takes one up where its log ends. */
  static async open(history: History, record: SessionRecord): Promise<Session> {
    const trainer = new Trainer(record.plan, record.montage);
    let [end, receivedAt, sequence] = [0, record.startedAt, 0];
    for await (const chunk of history.chunks(record.id)) {
      for (const tick of chunk.ticks) trainer.count(tick);
      end = Math.max(end, chunk.at + framesIn(chunk, record.montage));
      receivedAt = chunk.receivedAt || receivedAt;
      sequence = chunk.sequence + 1;
    }
    return new Session(history, record, trainer, { end, arrival: momentAt(receivedAt) }, sequence);
  }

  block(streamed: Block, montage: Montage): void {
    const { names, fullScaleMicrovolts, sampleRate } = this.record.montage;
    if (String(montage.names) !== String(names) || montage.fullScaleMicrovolts !== fullScaleMicrovolts) {
      this.over.value ??= { notice: 'The session ended because the headband came back with other channels or another gain.' };
    }
    this.checkForEnd();
    if (this.over.value) return;

    const { end, arrival } = this.newest;
    this.shift ??= (end === 0 ? 0 : end + gapFrames(since(arrival), sampleRate)) - streamed.at;
    const block = { ...streamed, at: streamed.at + this.shift };
    this.newest = { end: block.at + block.frames, arrival: now() };
    const ticks = this.trainer.push(block);
    this.recorder.add(block, ticks);
    const { response, culprits } = this.trainer;
    this.response.value = response;
    for (const { pause } of ticks) this.caption.follow(pause, culprits, response?.inhibit);
    // A pause shows at once, without waiting for the next tick.
    if (ticks.length > 0 || (this.trainer.pause && !this.feedback.value.pause)) this.feedback.value = this.describe();
    this.checkForEnd();
  }

  blink({ at, frames }: Span): void {
    if (this.shift !== undefined && at + this.shift >= 0 && !this.over.value)
      this.recorder.addBlink({ at: at + this.shift, frames });
  }

  /** Marks the present moment, which is `lagFrames` ahead of the newest frame that has arrived. */
  mark(text: string, lagFrames: number): void {
    const { end, arrival } = this.newest;
    const waited = end === 0 ? 0 : gapFrames(since(arrival), this.record.montage.sampleRate);
    this.recorder.addMarker({ at: end + waited + lagFrames, text });
  }

  setBreak(on: boolean): void {
    this.trainer.onBreak = on;
    this.response.value = undefined;
    this.feedback.value = { ...this.feedback.value, onBreak: on, response: undefined };
  }

  /** Moves the threshold one step up or down. */
  moveThreshold(steps: 1 | -1): void {
    const { factor, most } = THRESHOLD_STEP;
    const wanted = Math.round(Math.log(this.trainer.thresholdFactor) / Math.log(factor)) + steps;
    if (Math.abs(wanted) <= most) this.trainer.moveThreshold(Number((factor ** wanted).toFixed(3)));
    this.feedback.value = { ...this.feedback.value, gauges: this.trainer.gauges, thresholdFactor: this.trainer.thresholdFactor };
  }

  /** Lets the baseline take a signal that does not pass for EEG. The log keeps what was wrong with it. */
  goOnRegardless(): void {
    this.trainer.goOnRegardless();
  }

  /** Takes back the reward when samples stop, so that it is not shown again before new ones have earned it. */
  interrupt(): void {
    this.response.value = undefined;
    this.caption.clear();
    this.feedback.value = { ...this.feedback.peek(), response: undefined, pause: 'gap', topic: { pause: 'gap' } };
    this.recorder.seal();
  }

  checkForEnd(): void {
    if (this.trainer.finished) this.over.value ??= {};
    if (this.trainer.onBreak && this.trainer.idleSeconds > 60 * LONGEST_BREAK_MINUTES) {
      this.over.value ??= {
        notice: `A session was paused for over ${LONGEST_BREAK_MINUTES} minutes. All that it recorded is kept.`,
      };
    }
    if (since(this.newest.arrival) > LONGEST_GAP_MS) {
      this.over.value ??= {
        notice: `A session was interrupted for over ${LONGEST_GAP_MINUTES} minutes. All that it recorded is kept.`,
      };
    }
  }

  /** Everything received that the database has not confirmed. */
  unsaved(): Chunk[] {
    return this.recorder.seal();
  }

  flush(): Promise<void> {
    return this.recorder.finish();
  }

  private describe(): Feedback {
    const { position, trainingSecondsLeft, onBreak, pause, culprits, idleSeconds } = this.trainer;
    const { response, rewardRate, gauges, thresholdFactor } = this.trainer;
    const state = { trainingSecondsLeft, onBreak, pause, culprits, idleSeconds, topic: this.caption.topic };
    return { ...position, ...state, response, rewardRate, gauges, thresholdFactor };
  }
}
