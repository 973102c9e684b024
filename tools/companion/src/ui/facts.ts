import { allocationOf, type Medium, type SessionRecord, type Summary } from '../history/records.ts';
import type { PauseReason } from '../training/gate.ts';
import { inhibitText, type Plan } from '../training/plan.ts';
import { clock, duration, FAULT_WORDS, list, PAUSES, percent, quantity } from './format.ts';

type Fact = readonly [label: string, fact: string];

const ALLOCATIONS = { concealed: 'Concealed', sham: 'Sham: it followed noise', real: 'Real' };
const MEDIA: Record<Medium, string> = { hum: 'Hum', surf: 'Surf', chimes: 'Chimes', audio: 'Own audio', video: 'Own video' };

/** What a practitioner went on in spite of; nothing if they did not. */
export const overruledText = ({ overruled }: Summary) =>
  overruled &&
  list([
    ...overruled.unfit.map(({ name, fault }) => `${FAULT_WORDS[fault].word} at ${name}`),
    ...(overruled.gaze ? ['looking about'] : []),
  ]);

const thresholdText = ({ threshold, goal }: Plan) =>
  `Fixed at ${typeof threshold === 'number' ? quantity(threshold, goal) : 'the baseline'}`;

/** The rows of a session's record. What was not used, or did not happen, has none. */
export function factsOf(record: SessionRecord, summary: Summary): Fact[] {
  const { plan, montage, participant, delaySeconds, without = [] } = record;
  const { closingValue, inhibitedSeconds = 0, breakSeconds, shedSeconds, markers = [], thresholdMoves = [] } = summary;
  const when = (shown: unknown, label: string, fact: string): Fact[] => (shown ? [[label, fact]] : []);
  const lasted = (label: string, seconds = 0) => when(seconds, label, duration(seconds));
  return [
    ...when(plan.sham || record.concealed !== undefined, 'Feedback', ALLOCATIONS[allocationOf(record)]),
    ...when(record.drawn, 'Chosen by', 'A coin'),
    ...when(record.origin?.simulated, 'Signal', 'Simulated'),
    ...when(participant, 'Participant', participant),
    ['Baseline', quantity(summary.baselineValue, plan.goal)],
    ['In training', quantity(summary.trainingValue, plan.goal)],
    ...when(closingValue, 'Closing baseline', quantity(closingValue, plan.goal)),
    ['Eyes', { open: 'Open', closed: 'Closed', unknown: 'Not recorded' }[plan.eyes]],
    ['Electrodes', list(plan.channels) + (without.length > 0 ? `, without ${list(without)}` : '')],
    ...when(record.medium, 'Sound', MEDIA[record.medium ?? 'hum']),
    ...when(plan.blocks, 'Blocks', `${plan.blocks?.count ?? 1}, with rests of ${duration(plan.blocks?.restSeconds ?? 0)}`),
    ...when(plan.threshold !== 'adaptive', 'Threshold', thresholdText(plan)),
    ...when(thresholdMoves.length, 'Threshold moved', `Last to ${percent(thresholdMoves.at(-1)?.factor)}`),
    ...plan.inhibits.map((inhibit): Fact => ['Inhibit band', inhibitText(inhibit)]),
    ...when(plan.inhibits.length, 'Inhibited', duration(inhibitedSeconds)),
    ...when(delaySeconds, 'Feedback delay', `About ${delaySeconds?.toFixed(2) ?? ''} s`),
    ['Blinks', `${summary.blinks}${record.cleaning ? '' : ', not removed'}`],
    ...lasted('Headband busy: blinks not learned', shedSeconds?.learning),
    ...lasted('Headband busy: blinks not removed', shedSeconds?.cleaning),
    ['Gaps', summary.gaps === 0 ? 'None' : `${summary.gaps}, ${duration(summary.lostFrames / montage.sampleRate)} in all`],
    ...when(summary.countInDoubt, 'Headband busy: count in doubt', 'Times may be a few samples off'),
    ...Object.entries(summary.pausedSeconds).flatMap(([reason, seconds]) =>
      lasted(`Paused: ${PAUSES[reason as PauseReason].title.toLowerCase()}`, seconds),
    ),
    ...lasted('Breaks', breakSeconds),
    ...markers.map(({ at, text }): Fact => [`Marker at ${clock(at / montage.sampleRate)}`, text]),
  ];
}
