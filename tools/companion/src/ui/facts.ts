import type { SessionRecord, Summary } from '../history/records.ts';
import type { PauseReason } from '../training/gate.ts';
import { inhibitText, type Plan } from '../training/plan.ts';
import { clock, duration, list, PAUSES, quantity } from './format.ts';

type Fact = readonly [label: string, fact: string];

const thresholdText = ({ threshold, goal }: Plan) =>
  `Fixed at ${typeof threshold === 'number' ? quantity(threshold, goal) : 'the baseline'}`;

/** The rows of a session's record. What was not used, or did not happen, has none. */
export function factsOf(record: SessionRecord, summary: Summary): Fact[] {
  const { plan, montage, participant, delaySeconds, without = [] } = record;
  const { closingValue, inhibitedSeconds = 0, breakSeconds, shedSeconds, markers = [] } = summary;
  const when = (shown: unknown, label: string, fact: string): Fact[] => (shown ? [[label, fact]] : []);
  const lasted = (label: string, seconds = 0) => when(seconds, label, duration(seconds));
  return [
    ...when(plan.sham, 'Feedback', 'Sham: it followed noise'),
    ...when(record.origin?.simulated, 'Signal', 'Simulated'),
    ...when(participant, 'Participant', participant),
    ['Baseline', quantity(summary.baselineValue, plan.goal)],
    ['In training', quantity(summary.trainingValue, plan.goal)],
    ...when(closingValue, 'Closing baseline', quantity(closingValue, plan.goal)),
    ['Eyes', { open: 'Open', closed: 'Closed', unknown: 'Not recorded' }[plan.eyes]],
    ['Electrodes', list(plan.channels) + (without.length > 0 ? `, without ${list(without)}` : '')],
    ...when(plan.threshold !== 'adaptive', 'Threshold', thresholdText(plan)),
    ...plan.inhibits.map((inhibit): Fact => ['Inhibit band', inhibitText(inhibit)]),
    ...when(plan.inhibits.length, 'Inhibited', duration(inhibitedSeconds)),
    ...when(delaySeconds, 'Feedback delay', `About ${delaySeconds?.toFixed(2) ?? ''} s`),
    ['Blinks', `${summary.blinks}${record.cleaning ? '' : ', not removed'}`],
    ...lasted('Headband busy: blinks not learned', shedSeconds?.learning),
    ...lasted('Headband busy: blinks not removed', shedSeconds?.cleaning),
    ['Gaps', summary.gaps === 0 ? 'None' : `${summary.gaps}, ${duration(summary.lostFrames / montage.sampleRate)} in all`],
    ...Object.entries(summary.pausedSeconds).flatMap(([reason, seconds]) =>
      lasted(`Paused: ${PAUSES[reason as PauseReason].title.toLowerCase()}`, seconds),
    ),
    ...lasted('Breaks', breakSeconds),
    ...markers.map(({ at, text }): Fact => [`Marker at ${clock(at / montage.sampleRate)}`, text]),
  ];
}
