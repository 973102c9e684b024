import type { Block, Montage } from '../signal/block.ts';
import { Quality, type Unfit } from '../signal/quality.ts';
import { Bands } from './bands.ts';
import { Gate, type PauseReason } from './gate.ts';
import { Gaze } from './gaze.ts';
import { type Findings, Guard } from './guard.ts';
import { disturbed, Lids, lidsFlutter, tensionShifted } from './impostors.ts';
import type { Plan } from './plan.ts';
import type { Stage } from './schedule.ts';
import type { Tick } from './tick.ts';

/** Glances matter to a band that reaches below this. */
const GLANCES_BELOW_HZ = 8;
/** With fewer blinks than this in the baseline, their absence later says nothing. */
const LEAST_BLINKS = 2;

/** The electrodes behind a pause. */
export interface Culprits extends Omit<Findings, 'levels'> {
  readonly unfit: readonly Unfit[];
  readonly disturbed: readonly string[];
}

const BLAMED: Partial<Record<PauseReason, keyof Culprits>> = { muscle: 'tense', unfit: 'unfit', disturbed: 'disturbed' };

/** What a tick stores for the referee, so that a reload leaves its limits as they were. */
export type Evidence = Pick<Tick, 'levels' | 'bands' | 'blinked' | 'overruled'>;

/** The unfit electrodes that hold up a baseline: trained ones, and any two with tension, which reaches the whole face. */
export function inTheWay(unfit: readonly Unfit[], trained: readonly string[]): Unfit[] {
  const tense = unfit.filter(({ fault }) => fault === 'muscle');
  return unfit.filter((one) => trained.includes(one.name) || (tense.length > 1 && tense.includes(one)));
}

/** Decides, frame by frame, whether the signal can be scored, and if not, why. */
export class Referee {
  culprits: Culprits = { dead: [], flat: [], tense: [], unfit: [], disturbed: [] };
  /** Set when a practitioner goes on in spite of unfit electrodes or a restless gaze. */
  regardless = false;

  private readonly gate = new Gate();
  private readonly lids = new Lids();
  private readonly guard: Guard;
  private readonly quality: Quality;
  private readonly bands: Bands;
  private readonly gaze: Gaze | undefined;
  private readonly trainedMask: number;
  private now = 0;
  private inBaseline = true;
  private blinked = false;
  private baselineBlinks = 0;

  constructor(
    private readonly plan: Plan,
    montage: Montage,
  ) {
    this.guard = new Guard(montage, plan.goal, plan.channels);
    this.quality = new Quality(montage);
    this.bands = new Bands(montage, plan.goal);
    this.gaze = plan.goal.band.lowHz < GLANCES_BELOW_HZ && plan.eyes !== 'closed' ? new Gaze(montage) : undefined;
    this.trainedMask = plan.channels.reduce((mask, name) => mask | (1 << montage.names.indexOf(name)), 0);
    this.shut('settling');
  }

  get pause(): PauseReason | undefined {
    return this.gate.reason(this.now);
  }

  /** Takes a frame of microvolts from this block. */
  push(frame: Float64Array, block: Block): void {
    const { badChannels } = block;
    this.now++;
    if (this.inBaseline) this.quality.push(frame, badChannels);
    this.bands.push(frame, badChannels);
    this.gaze?.push(frame, badChannels);
    const swings = this.guard.push(frame, badChannels);
    if (badChannels & this.trainedMask) this.shut('contact');
    if (block.settling) this.shut('settling');
    if (block.muscle && !this.guard.humming) this.shut('muscle');
    if ((block.movement && !this.guard.humming) || swings) this.shut('movement');
  }

  /** Call it when the headband reports a blink. */
  blink(): void {
    this.blinked = true;
  }

  /** Call it after a gap. */
  restart(): void {
    this.shut('gap');
    for (const part of [this.guard, this.quality, this.bands, this.gaze]) part?.restart();
  }

  /** Ends a tick, whose last frame is from this block. */
  inspect(block: Block, stage: Stage): Evidence {
    const { channels, eyes, goal } = this.plan;
    const inBaseline = (this.inBaseline = stage === 'baseline');
    const { levels, dead, flat, tense: overLimits } = this.guard.inspect();
    const { levels: bands, rises } = this.bands.inspect();
    const { blinked } = this;
    this.blinked = false;
    // A headband that has put cleaning aside reports no blinks, so their absence is not held against the wearer.
    this.lids.watch(rises, blinked || block.shed === 'cleaning');

    const allUnfit = (inBaseline ? this.quality.unfit : undefined)?.filter(({ name }) => !dead.includes(name)) ?? [];
    const unfit = inTheWay(allUnfit, channels);
    const tense = [...new Set([...overLimits, ...tensionShifted(rises, channels)])];
    const loose = disturbed(rises, channels);
    // While a band is trained down, a glance can only lose reward.
    const restless = (stage !== 'training' || goal.direction === 'up') && this.gaze?.restless === true;
    if (dead.some((name) => channels.includes(name))) this.shut('contact');
    if (unfit.length > 0 && !this.regardless) this.shut('unfit');
    if (restless && !this.regardless) this.shut('gaze');
    if (tense.length > 0) this.shut('muscle');
    if (loose.length > 0) this.shut('disturbed');
    if (lidsFlutter(rises)) this.shut('flutter');
    if (eyes === 'open' && this.baselineBlinks >= LEAST_BLINKS && this.lids.closed) this.shut('closed');
    this.blame({ dead, flat, tense, unfit: allUnfit, disturbed: loose });

    const { pause } = this;
    const flagged = (block.muscle || block.movement) && !this.guard.humming;
    const onlyOverLimits = (pause === 'muscle' || pause === 'movement') && !flagged;
    return {
      ...(inBaseline && !pause && { levels, bands }),
      ...(onlyOverLimits && this.guard.openMinded && { levels }),
      ...(inBaseline && blinked && { blinked }),
      ...(this.regardless && (unfit.length > 0 || restless) && { overruled: { unfit, gaze: restless } }),
    };
  }

  /** Takes a tick into the limits. */
  learn({ levels, bands, blinked, overruled }: Evidence): void {
    if (levels) this.guard.learn(levels);
    if (bands) this.bands.learn(bands);
    if (blinked) this.baselineBlinks++;
    if (overruled) this.regardless = true;
  }

  /** A pause outlasts its cause, and the advice should not change in the meantime. */
  private blame(found: Culprits): void {
    const kind = this.pause && BLAMED[this.pause];
    this.culprits = kind && found[kind].length === 0 ? { ...found, [kind]: this.culprits[kind] } : found;
  }

  private shut(reason: PauseReason): void {
    this.gate.shut(reason, this.now);
  }
}
