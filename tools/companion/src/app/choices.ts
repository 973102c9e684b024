// What the wearer has chosen, as it is stored between visits, and the plan that it makes.

import * as v from 'valibot';
import { LONGEST_TEXT } from '../history/records.ts';
import { PLAN } from '../history/schema.ts';
import { type VoiceId, VOICES } from '../sound/voices.ts';
import { DWELL_SECONDS, PLAIN, type Plan, type ProgramId, PROGRAMS, suggestedChannels } from '../training/plan.ts';

const finite = v.pipe(v.number(), v.finite());
const between = (least: number, most: number, usual: number) =>
  v.fallback(v.pipe(v.number(), v.minValue(least), v.maxValue(most)), usual);
const flag = (usual: boolean) => v.fallback(v.boolean(), usual);
const program = v.picklist(Object.keys(PROGRAMS) as ProgramId[]);
/** A half-typed band is kept as it is. The Train screen says what is wrong with it. */
const band = v.object({ lowHz: finite, highHz: finite });

/** One bad item does not cost the others. */
const listOf = <Item extends v.GenericSchema>(item: Item) =>
  v.pipe(
    v.fallback(v.array(v.unknown()), []),
    v.transform((items) => items.flatMap((one): v.InferOutput<Item>[] => (v.is(item, one) ? [v.parse(item, one)] : []))),
  );
const perProgram = <Item extends v.GenericSchema>(item: Item) =>
  v.fallback(v.record(program, v.fallback(v.optional(item), undefined)), {});

const PROTOCOL = v.object({ participant: v.string(), name: v.pipe(v.string(), v.maxLength(LONGEST_TEXT.protocol)), plan: PLAN });

/** Whatever is missing or makes no sense falls back to its default, field by field. */
const CHOICES = v.object({
  theme: v.fallback(v.picklist(['system', 'light', 'dark']), 'system'),
  sound: flag(true),
  voice: v.fallback(v.picklist(Object.keys(VOICES) as VoiceId[]), 'hum'),
  cleaning: flag(true),
  program: v.fallback(program, 'alpha'),
  customGoal: v.fallback(v.object({ band, direction: v.picklist(['up', 'down']) }), PROGRAMS.custom.goal),
  /** The wearer's own choice of electrodes. */
  channels: perProgram(v.array(v.string())),
  baselineSeconds: between(10, 600, 60),
  trainingMinutes: between(1, 120, 20),
  targetPercent: between(10, 90, 60),
  eyes: perProgram(v.picklist(['open', 'closed'])),
  /** Whether a headband has ever been connected. */
  introduced: flag(false),
  /** Whether the practitioner's tools are shown. The choices from here to the protocols apply only then. */
  practitioner: flag(false),
  participant: v.fallback(v.pipe(v.string(), v.maxLength(LONGEST_TEXT.participant)), ''),
  thresholds: perProgram(v.union([v.picklist(['adaptive', 'baseline']), finite])),
  inhibits: v.pipe(
    listOf(v.object({ band, limit: v.pipe(finite, v.gtValue(0)) })),
    v.transform((all) => all.slice(0, 3)),
  ),
  closingSeconds: between(0, 600, 0),
  dwellSeconds: between(0, 5, DWELL_SECONDS),
  blockCount: v.fallback(v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(20)), 1),
  restSeconds: between(1, 600, 30),
  protocols: listOf(PROTOCOL),
  /** Where the last connection went: a Bluetooth device's id, or nothing for `headband app`. */
  deviceId: v.fallback(v.optional(v.string()), undefined),
  /** The build that ran last. */
  build: v.fallback(v.optional(v.string()), undefined),
});

/** A plan that a practitioner has saved for one participant. */
export interface Protocol {
  readonly participant: string;
  readonly name: string;
  readonly plan: Plan;
}

export type Choices = Omit<v.InferOutput<typeof CHOICES>, 'protocols'> & { protocols: readonly Protocol[] };

export function readChoices(stored: string | null): Choices {
  const object = v.safeParse(v.pipe(v.string(), v.parseJson(), v.looseObject({})), stored);
  const fields: Record<string, unknown> = object.success ? object.output : {};
  return v.parse(CHOICES, Object.fromEntries(Object.keys(CHOICES.entries).map((key) => [key, fields[key]])));
}

/** The plan for a headband with these electrodes. It is never a sham, which is chosen afresh each time. */
export function planFrom(chosen: Choices, names: readonly string[]): Plan {
  const { program, thresholds, inhibits, closingSeconds, dwellSeconds, blockCount, restSeconds } = chosen;
  const own = chosen.channels[program];
  return {
    ...PLAIN,
    program,
    goal: program === 'custom' ? chosen.customGoal : PROGRAMS[program].goal,
    // A choice made for other electrode names no longer applies.
    channels: own?.every((name) => names.includes(name)) ? own : suggestedChannels(program, names),
    baselineSeconds: chosen.baselineSeconds,
    trainingSeconds: chosen.trainingMinutes * 60,
    targetRate: chosen.targetPercent / 100,
    eyes: PROGRAMS[program].eyes ?? chosen.eyes[program] ?? 'open',
    dwellSeconds: DWELL_SECONDS,
    ...(chosen.practitioner && { threshold: thresholds[program] ?? 'adaptive', inhibits, closingSeconds, dwellSeconds }),
    ...(chosen.practitioner && blockCount > 1 && { blocks: { count: blockCount, restSeconds } }),
  };
}

/** The choices that make this plan again. */
export function choicesFor(plan: Plan, chosen: Choices): Choices {
  const { program, goal, baselineSeconds, closingSeconds, dwellSeconds = 0, blocks } = plan;
  return {
    ...chosen,
    program,
    customGoal: program === 'custom' ? goal : chosen.customGoal,
    channels: { ...chosen.channels, [program]: plan.channels },
    eyes: { ...chosen.eyes, [program]: plan.eyes === 'closed' ? 'closed' : 'open' },
    thresholds: { ...chosen.thresholds, [program]: plan.threshold },
    inhibits: [...plan.inhibits],
    baselineSeconds,
    trainingMinutes: plan.trainingSeconds / 60,
    targetPercent: Math.round(100 * plan.targetRate),
    closingSeconds,
    dwellSeconds,
    blockCount: blocks?.count ?? 1,
    restSeconds: blocks?.restSeconds ?? chosen.restSeconds,
  };
}
