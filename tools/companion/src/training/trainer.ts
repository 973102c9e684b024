import { type Block, frameOf, type Montage } from '../signal/block.ts';
import { Bridge } from '../signal/bridge.ts';
import type { PauseReason } from './gate.ts';
import type { Plan } from './plan.ts';
import { type Culprits, Referee } from './referee.ts';
import { type Position, Schedule } from './schedule.ts';
import { type Gauges, type Response, Scorer } from './scorer.ts';
import { Sham } from './sham.ts';
import { type Tick, TICK_SECONDS } from './tick.ts';

/**
 * Turns samples into feedback. Its only clock is the count of frames, so a stream that stops earns nothing, and the
 * same samples give the same ticks however they are cut up or delayed.
 */
export class Trainer {
  onBreak = false;

  private readonly bridge = new Bridge();
  private readonly referee: Referee;
  private readonly schedule: Schedule;
  /** The wearer's own, which is always what is recorded. */
  private readonly scorer: Scorer;
  /** The one that the wearer sees and hears. */
  private readonly shown: Scorer;
  private readonly scorers: readonly Scorer[];
  private readonly trainedMask: number;
  private readonly tickFrames: number;
  private readonly counts = { rewarded: 0, scored: 0, idle: 0 };
  private factor = 1;
  private last: Tick | undefined;
  private received = 0;
  private expectedAt: number | undefined;

  constructor(
    plan: Plan,
    private readonly montage: Montage,
    random = Math.random,
  ) {
    const { names, sampleRate } = montage;
    const channels = plan.channels.map((name) => names.indexOf(name));
    this.referee = new Referee(plan, montage);
    this.schedule = new Schedule(plan);
    this.scorer = new Scorer(plan, channels, sampleRate);
    this.shown = plan.sham ? new Sham(plan, sampleRate, random) : this.scorer;
    this.scorers = [...new Set([this.scorer, this.shown])];
    this.trainedMask = channels.reduce((mask, index) => mask | (1 << index), 0);
    this.tickFrames = Math.round(TICK_SECONDS * sampleRate);
  }

  get position(): Position {
    return this.schedule.position;
  }

  get trainingSecondsLeft(): number {
    return this.schedule.trainingSecondsLeft;
  }

  get finished(): boolean {
    return this.schedule.finished;
  }

  /** How long the present pause or break has lasted. */
  get idleSeconds(): number {
    return this.counts.idle * TICK_SECONDS;
  }

  /** The share of unpaused training time that was rewarded. */
  get rewardRate(): number | undefined {
    return this.counts.scored === 0 ? undefined : this.counts.rewarded / this.counts.scored;
  }

  /** Why the newest samples cannot be scored. In a rest nothing is, and the wearer may move as they like. */
  get pause(): PauseReason | undefined {
    return this.schedule.stage === 'rest' ? undefined : this.referee.pause;
  }

  get culprits(): Culprits {
    return this.referee.culprits;
  }

  /** It moves between ticks too, so that the sound need not wait for one. Nothing unless training runs. */
  get response(): Response | undefined {
    // A pause ends at a tick, by when every meter has caught up.
    return this.scoring && this.last?.value !== undefined ? this.shown.response : undefined;
  }

  get gauges(): Gauges {
    return this.scorer.gauges;
  }

  /** The multiple of its own level at which a practitioner has put the threshold. */
  get thresholdFactor(): number {
    return this.factor;
  }

  moveThreshold(factor: number): void {
    this.factor = factor;
    for (const scorer of this.scorers) scorer.moveThreshold(factor);
  }

  goOnRegardless(): void {
    this.referee.regardless = true;
  }

  push(block: Block): Tick[] {
    const lost = block.at - (this.expectedAt ?? block.at);
    this.expectedAt = block.at + block.frames;
    if (lost !== 0) this.cross(lost, block);
    if (block.badChannels & this.trainedMask) this.scorer.restart();
    if (block.blinked) this.referee.blink();

    const ticks: Tick[] = [];
    for (let index = 0; index < block.frames && !this.finished; index++) {
      const frame = frameOf(block, index, this.montage);
      this.bridge.push(frame);
      this.take(frame, block);
      if (++this.received % this.tickFrames === 0) ticks.push(this.tick(block.at + index, block));
      else this.decide(this.last?.value !== undefined);
    }
    return ticks;
  }

  /** Takes a tick into the clocks, the limits and the threshold. Counting a session's stored ticks resumes it. */
  count(tick: Tick): void {
    const { phase, pause, threshold, moved = 1, rewarded } = tick;
    this.onBreak = phase === 'break';
    if (this.onBreak !== (this.last?.phase === 'break')) this.counts.idle = 0;
    this.counts.idle = pause || this.onBreak ? this.counts.idle + 1 : 0;
    if (threshold !== undefined) this.counts.scored++;
    if (rewarded) this.counts.rewarded++;
    if (moved !== this.factor) this.moveThreshold(moved);
    this.last = tick;
    this.schedule.count(tick);
    this.referee.learn(tick);
    this.scorer.learn(tick);
  }

  private get scoring(): boolean {
    return !this.onBreak && !this.referee.pause && this.schedule.stage === 'training';
  }

  /** A few lost frames are guessed, and pause nothing. They count on no clock. */
  private cross(lost: number, next: Block): void {
    const guesses = this.bridge.span(lost, frameOf(next, 0, this.montage));
    for (const frame of guesses ?? []) this.take(frame, next);
    if (guesses) return;
    this.referee.restart();
    this.scorer.restart();
  }

  private take(frame: Float64Array, block: Block): void {
    this.referee.push(frame, block);
    for (const scorer of this.scorers) scorer.push(frame);
  }

  private decide(metersReady: boolean): void {
    this.shown.decide(metersReady && this.scoring);
  }

  private tick(at: number, block: Block): Tick {
    const { shed, countInDoubt } = block;
    const remarks = {
      ...(shed && { shed }),
      ...(countInDoubt && { countInDoubt }),
      ...(this.factor !== 1 && { moved: this.factor }),
    };
    const tick = { at, ...this.judge(block), ...remarks };
    this.count(tick);
    return tick;
  }

  private judge(block: Block): Omit<Tick, 'at'> {
    const { stage: phase } = this.schedule;
    const evidence = this.referee.inspect(block, phase);
    const { pause } = this;
    if (!this.referee.pause) for (const scorer of this.scorers) scorer.tick();
    this.decide(true);
    if (this.onBreak) return { phase: 'break' };
    if (phase === 'rest') return { phase };
    if (pause) return { phase, pause, ...evidence };

    const { value, threshold, inhibits } = this.gauges;
    if (phase === 'closing') return { phase, value, ...evidence };
    if (phase === 'baseline') return { phase, value, inhibits: inhibits.map((one) => one.value), ...evidence };
    const { rewarded, inhibit } = this.shown.response;
    return { phase, value, threshold, rewarded, ...(inhibit && { inhibited: true }), ...evidence };
  }
}
