import { type Block, microvoltsPerCode, type Montage } from '../signal/block.ts';
import { Gate, type PauseReason } from './gate.ts';
import { type Findings, Guard } from './guard.ts';
import { Inhibitor } from './inhibitor.ts';
import { type Meter, meterFor } from './meter.ts';
import type { Inhibit, Plan } from './plan.ts';
import { Sham } from './sham.ts';
import { Threshold } from './threshold.ts';
import { type Phase, type Tick, TICK_SECONDS, ticksIn } from './tick.ts';

export type Stage = Exclude<Phase, 'break'>;

/** What the newest frame has earned. */
export interface Response {
  /** How far the value is past the threshold, in spreads of the values that set it. */
  readonly lead: number;
  readonly rewarded: boolean;
  /** The band that withholds the reward. */
  readonly inhibit?: Inhibit;
}

/** The electrodes behind a pause, by name. */
export type Culprits = Omit<Findings, 'levels'>;

/**
 * Turns samples into feedback. Its only clock is the count of frames, so a stream that stops earns nothing, and the
 * same samples give the same ticks however they are cut up or delayed.
 */
export class Trainer {
  onBreak = false;
  culprits: Culprits = { dead: [], flat: [], tense: [] };

  private readonly frame: Float64Array;
  private readonly channelMask: number;
  private readonly meter: Meter;
  private readonly inhibitors: Inhibitor[];
  private readonly meters: Meter[];
  private readonly sham: Sham | undefined;
  private readonly guard: Guard;
  private readonly gate = new Gate();
  private readonly threshold: Threshold;
  private readonly tickFrames: number;
  private readonly ticksLeft: Record<Stage, number>;
  private readonly counts = { rewarded: 0, scored: 0, idle: 0 };
  private lastPhase: Phase | undefined;
  private received = 0;
  private expectedAt: number | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly montage: Montage,
    { makeMeter = meterFor, random = Math.random } = {},
  ) {
    const { names, sampleRate } = montage;
    const channels = plan.channels.map((name) => names.indexOf(name));
    this.frame = new Float64Array(names.length);
    this.channelMask = channels.reduce((mask, index) => mask | (1 << index), 0);
    this.meter = makeMeter(plan.goal, channels, sampleRate);
    this.inhibitors = plan.inhibits.map((inhibit) => new Inhibitor(inhibit, channels, sampleRate));
    this.meters = [this.meter, ...this.inhibitors.map(({ meter }) => meter)];
    this.sham = plan.sham ? new Sham(plan, sampleRate, random) : undefined;
    this.guard = new Guard(montage, plan.goal, plan.channels);
    this.threshold = new Threshold(plan);
    this.tickFrames = Math.round(TICK_SECONDS * sampleRate);
    this.ticksLeft = {
      baseline: ticksIn(plan.baselineSeconds),
      training: ticksIn(plan.trainingSeconds),
      closing: ticksIn(plan.closingSeconds),
    };
    this.gate.shut('settling', 0);
  }

  /** A baseline counts usable signal only; training runs for its time, pauses included. */
  get stage(): Stage {
    if (this.ticksLeft.baseline > 0) return 'baseline';
    return this.ticksLeft.training > 0 || this.plan.closingSeconds === 0 ? 'training' : 'closing';
  }

  get secondsLeft(): number {
    return this.ticksLeft[this.stage] * TICK_SECONDS;
  }

  get finished(): boolean {
    return this.secondsLeft <= 0;
  }

  /** How long the present pause or break has lasted. */
  get idleSeconds(): number {
    return this.counts.idle * TICK_SECONDS;
  }

  /** The share of unpaused training time that was rewarded. */
  get rewardRate(): number | undefined {
    return this.counts.scored === 0 ? undefined : this.counts.rewarded / this.counts.scored;
  }

  /** Why the newest samples cannot be scored. */
  get pause(): PauseReason | undefined {
    return this.gate.reason(this.received);
  }

  /** It moves between ticks too, so that the sound need not wait for one. Nothing unless training runs. */
  get response(): Response | undefined {
    // A pause ends at a tick, by when every meter has caught up.
    if (this.stage !== 'training' || this.onBreak || this.pause || this.counts.idle > 0) return undefined;
    return this.respond();
  }

  push(block: Block): Tick[] {
    const gap = block.at !== (this.expectedAt ?? block.at);
    this.expectedAt = block.at + block.frames;
    if (gap) {
      this.gate.shut('gap', this.received);
      this.guard.restart();
    }
    if (gap || block.badChannels & this.channelMask) for (const meter of this.meters) meter.restart?.();

    const ticks: Tick[] = [];
    for (let frame = 0; frame < block.frames && !this.finished; frame++) {
      this.take(block, frame);
      if (this.received % this.tickFrames !== 0) continue;
      const tick = { ...this.judge(block.at + frame, block), ...(block.shed && { shed: block.shed }) };
      this.count(tick);
      ticks.push(tick);
    }
    return ticks;
  }

  /** Takes a tick into the clocks, the limits and the threshold. Counting a session's stored ticks resumes it. */
  count({ phase, value, rewarded, levels, inhibits }: Tick): void {
    this.onBreak = phase === 'break';
    if (this.onBreak !== (this.lastPhase === 'break')) this.counts.idle = 0;
    this.lastPhase = phase;
    this.counts.idle = value === undefined ? this.counts.idle + 1 : 0;
    if (phase === 'break') return;
    if (phase === 'training' || value !== undefined) this.ticksLeft[phase]--;
    if (levels) this.guard.learn(levels);
    inhibits?.forEach((amplitude, i) => this.inhibitors[i]?.learn(amplitude));
    if (value === undefined || phase === 'closing') return;
    this.threshold.add(value, phase);
    if (phase === 'training') this.counts.scored++;
    if (rewarded) this.counts.rewarded++;
  }

  private take(block: Block, index: number): void {
    const { frame, gate } = this;
    const now = ++this.received;
    const scale = microvoltsPerCode(this.montage);
    for (let channel = 0; channel < frame.length; channel++) {
      frame[channel] = (block.cleaned[index * frame.length + channel] ?? 0) * scale;
    }
    for (const meter of this.meters) meter.push(frame);
    this.sham?.push();
    const swings = this.guard.push(frame, block.badChannels);
    if (block.badChannels & this.channelMask) gate.shut('contact', now);
    if (block.settling) gate.shut('settling', now);
    if (block.muscle && !this.guard.humming) gate.shut('muscle', now);
    if ((block.movement && !this.guard.humming) || swings) gate.shut('movement', now);
  }

  private judge(at: number, block: Block): Tick {
    const { levels, dead, flat, tense } = this.guard.inspect();
    if (dead.some((name) => this.plan.channels.includes(name))) this.gate.shut('contact', this.received);
    if (tense.length > 0) this.gate.shut('muscle', this.received);
    const { stage: phase, pause } = this;
    // A pause outlasts its cause, and the advice should not change in the meantime.
    this.culprits = { dead, flat, tense: tense.length === 0 && pause === 'muscle' ? this.culprits.tense : tense };
    if (this.onBreak) return { at, phase: 'break' };
    if (pause) {
      const flagged = (block.muscle || block.movement) && !this.guard.humming;
      const onlyOverLimits = (pause === 'muscle' || pause === 'movement') && !flagged;
      return { at, phase, pause, ...(onlyOverLimits && this.guard.openMinded && { levels }) };
    }

    this.meter.tick?.();
    this.sham?.tick();
    const { value } = this.meter;
    if (phase === 'closing') return { at, phase, value };
    if (phase === 'baseline') return { at, phase, value, levels, inhibits: this.inhibitors.map(({ meter }) => meter.value) };
    const { rewarded, inhibit } = this.respond();
    return { at, phase, value, threshold: this.threshold.level, rewarded, ...(inhibit && { inhibited: true }) };
  }

  private respond(): Response {
    if (this.sham) return { lead: this.sham.lead, rewarded: this.sham.lead > 0 };
    const lead = this.threshold.leadOf(this.meter.value);
    const inhibit = this.inhibitors.find(({ active }) => active)?.inhibit;
    return { lead: inhibit ? Math.min(0, lead) : lead, rewarded: lead > 0 && !inhibit, inhibit };
  }
}
