// What a history file may hold. It comes from outside, so each field is checked and any other is dropped.

import * as v from 'valibot';
import { FAULTS } from '../signal/quality.ts';
import { PAUSE_REASONS } from '../training/gate.ts';
import { planProblem, type ProgramId, PROGRAMS } from '../training/plan.ts';
import { PHASES } from '../training/tick.ts';
import { fromBase64 } from './base64.ts';
import { type Chunk, LONGEST_TEXT, MEDIA, type SessionRecord } from './records.ts';

const whole = (least: number, most: number) => v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));
const between = (least: number, most: number) => v.pipe(v.number(), v.minValue(least), v.maxValue(most));
const text = (longest: number) => v.pipe(v.string(), v.maxLength(longest));
const upTo = <Item extends v.GenericSchema>(most: number, item: Item) => v.pipe(v.array(item), v.maxLength(most));

const count = whole(0, 2 ** 31);
const size = between(0, Number.MAX_VALUE);
const positive = between(Number.MIN_VALUE, Number.MAX_VALUE);
const seconds = between(0, 86_400);
const time = between(0, Date.UTC(9999, 0));
const names = upTo(15, text(40));
const band = v.object({ lowHz: size, highHz: size });
const samples = v.pipe(
  v.string(),
  v.regex(/^[A-Za-z0-9+/]*$/),
  v.check((base64) => base64.length % 4 === 0),
  v.transform(fromBase64),
);

const byte = whole(0, 255);
const ORIGIN = v.object({
  serialNumber: v.pipe(v.string(), v.regex(/^[0-9A-F]{8}$/)),
  firmwareVersion: v.pipe(v.string(), v.regex(/^\d{1,3}(\.\d{1,3}){2}$/)),
  simulated: v.boolean(),
  settings: v.object({
    gain: byte,
    reference: byte,
    mainsHz: byte,
    contactSensing: v.boolean(),
    biasDrive: v.boolean(),
    frontalPair: v.tuple([byte, byte]),
    polarity: whole(-128, 127),
    delayFrames: byte,
  }),
});

export const PLAN = v.pipe(
  v.object({
    program: v.picklist(Object.keys(PROGRAMS) as ProgramId[]),
    goal: v.object({ band, over: v.optional(band), direction: v.picklist(['up', 'down']) }),
    channels: names,
    baselineSeconds: seconds,
    trainingSeconds: seconds,
    closingSeconds: seconds,
    targetRate: between(0, 1),
    eyes: v.picklist(['open', 'closed', 'unknown']),
    threshold: v.union([v.picklist(['adaptive', 'baseline']), positive]),
    inhibits: upTo(8, v.object({ band, limit: positive })),
    sham: v.boolean(),
    dwellSeconds: v.optional(seconds),
    blocks: v.optional(v.object({ count: whole(1, 100), restSeconds: seconds })),
  }),
  v.check((plan) => planProblem(plan) === undefined),
);

export const SESSION: v.GenericSchema<unknown, Omit<SessionRecord, 'summary'>> = v.object({
  // It goes into an address.
  id: v.pipe(v.string(), v.regex(/^[\w-]{1,200}$/)),
  recordedBy: v.picklist([1, 2, 3]),
  startedAt: time,
  utcOffsetMinutes: between(-1440, 1440),
  device: text(100),
  origin: v.optional(ORIGIN),
  cleaning: v.boolean(),
  concealed: v.optional(v.boolean()),
  drawn: v.optional(v.boolean()),
  medium: v.optional(v.picklist(MEDIA)),
  participant: text(LONGEST_TEXT.participant),
  notes: text(LONGEST_TEXT.notes),
  delaySeconds: v.optional(seconds),
  without: v.optional(names),
  montage: v.object({
    names: v.pipe(names, v.minLength(1)),
    sampleRate: whole(100, 1000),
    fullScaleMicrovolts: between(1, 9_999_999),
    mainsHz: size,
  }),
  plan: PLAN,
});

const TICK = v.object({
  at: count,
  phase: v.picklist(PHASES),
  pause: v.optional(v.picklist(PAUSE_REASONS)),
  value: v.optional(positive),
  threshold: v.optional(positive),
  moved: v.optional(positive),
  rewarded: v.optional(v.boolean()),
  inhibited: v.optional(v.boolean()),
  levels: v.optional(v.object({ slow: upTo(15, size), muscle: upTo(15, size) })),
  bands: v.optional(v.object({ below: upTo(15, size), alpha: upTo(15, size), above: upTo(15, size) })),
  blinked: v.optional(v.boolean()),
  overruled: v.optional(
    v.object({ unfit: upTo(15, v.object({ name: text(40), fault: v.picklist(FAULTS) })), gaze: v.boolean() }),
  ),
  countInDoubt: v.optional(v.boolean()),
  inhibits: v.optional(upTo(8, size)),
  shed: v.optional(v.picklist(['learning', 'cleaning'])),
});

export const CHUNK: v.GenericSchema<unknown, Omit<Chunk, 'session'>> = v.object({
  sequence: count,
  at: count,
  receivedAt: time,
  cleaned: samples,
  raw: v.optional(samples),
  ticks: v.array(TICK),
  blinks: v.array(v.object({ at: count, frames: count })),
  markers: v.optional(v.array(v.object({ at: count, text: text(LONGEST_TEXT.marker) }))),
});
