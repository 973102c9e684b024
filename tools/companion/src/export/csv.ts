import { changeOf } from '../history/change.ts';
import { allocationOf, type Interval, type SessionRecord, type Summary } from '../history/records.ts';
import { rewardRate, totalPausedSeconds } from '../history/summarize.ts';
import { goalText, inhibitText, planTitle } from '../training/plan.ts';

type Cell = string | number | undefined;

/** Numbers get a decimal point in every locale. Text that a spreadsheet would run as a formula gets an apostrophe. */
function cell(value: Cell): string {
  if (typeof value !== 'string') return value === undefined ? '' : String(Number(value.toFixed(4)));
  const text = value.replace(/\p{Cc}/gu, ' ').replace(/^\s*[=+\-@]/, "'$&");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Our own words, in ASCII, for a spreadsheet that guesses the encoding. */
const plain = (text: string) => text.replaceAll('–', '-');

const COLUMNS =
  'started,program,band,channels,unit,target_rate,part,start_s,duration_s,value,threshold,rewarded_s,paused_s,reward_rate'.split(
    ',',
  );
const LATER_COLUMNS = 'participant,eyes,feedback,threshold_mode,inhibits,delay_s,text'.split(',');

interface Row extends Partial<Omit<Interval, 'phase'>> {
  part: string;
  rate?: number;
  text?: string;
}

function rowsOf({ notes, without = [] }: SessionRecord, summary: Summary): Row[] {
  const { intervals, baselineValue, trainingValue, closingValue, trainingSeconds, rewardedSeconds, inhibitedSeconds } = summary;
  function total(phase: Interval['phase'], value: number | undefined): Row {
    const own = intervals.filter((interval) => interval.phase === phase);
    const sum = (key: 'seconds' | 'pausedSeconds') => own.reduce((all, interval) => all + interval[key], 0);
    const startSeconds = phase === 'baseline' ? 0 : own[0]?.startSeconds;
    return {
      part: `${phase} total`,
      startSeconds,
      seconds: sum('seconds'),
      value,
      rewardedSeconds: 0,
      pausedSeconds: sum('pausedSeconds'),
    };
  }
  const training = {
    seconds: trainingSeconds,
    rewardedSeconds,
    pausedSeconds: totalPausedSeconds(summary),
    rate: rewardRate(summary),
  };
  return [
    total('baseline', baselineValue),
    { ...total('training', trainingValue), ...training },
    ...(closingValue === undefined ? [] : [total('closing', closingValue)]),
    ...(inhibitedSeconds ? [{ part: 'inhibited total', seconds: inhibitedSeconds }] : []),
    ...Object.entries(summary.shedSeconds ?? {}).map(([work, seconds]) => ({ part: `headband paused ${work}`, seconds })),
    ...without.map((text) => ({ part: 'without electrode', text })),
    ...(notes ? [{ part: 'notes', text: notes }] : []),
    ...intervals.map(({ phase, ...interval }) => {
      const { seconds, pausedSeconds, threshold } = interval;
      return {
        ...interval,
        part: phase,
        rate: threshold === undefined ? undefined : interval.rewardedSeconds / (seconds - pausedSeconds),
      };
    }),
  ];
}

/** The rows that came with version 3. Older sessions export as they always did. */
function remarksOf({ recordedBy, plan, montage, origin }: SessionRecord, summary: Summary): Row[] {
  if (recordedBy < 3) return [];
  const { overruled, thresholdMoves = [], countInDoubt } = summary;
  const change = changeOf({ plan, summary });
  const rows: (Row | false | undefined)[] = [
    change && { part: 'change', value: change.estimate, text: change.verdict },
    change && { part: 'change low', value: change.low },
    change && { part: 'change high', value: change.high },
    ...(overruled?.unfit ?? []).map(({ name, fault }) => ({ part: 'went on regardless', text: `${name}: ${fault}` })),
    overruled?.gaze && { part: 'went on regardless', text: 'gaze' },
    ...thresholdMoves.map(({ at, factor }) => ({
      part: 'threshold moved',
      startSeconds: at / montage.sampleRate,
      value: factor,
    })),
    countInDoubt && { part: 'count in doubt' },
    origin?.simulated && { part: 'simulated' },
  ];
  return rows.filter((row) => typeof row === 'object');
}

/** One table: rows for the whole session, then one for each interval, then one for each marker, then remarks. */
export function toCsv(session: SessionRecord, summary: Summary): string {
  const { plan, montage, participant, notes } = session;
  const first = [
    new Date(session.startedAt).toISOString(),
    plain(planTitle(plan)),
    plain(goalText(plan.goal)),
    plan.channels.join(' '),
    plan.goal.over ? 'ratio' : 'uV',
    plan.targetRate,
  ];
  const later = [
    participant,
    plan.eyes,
    allocationOf(session),
    typeof plan.threshold === 'number' ? 'set' : plan.threshold,
    plain(plan.inhibits.map(inhibitText).join(' and ')),
    session.delaySeconds,
  ];
  const markers = (summary.markers ?? []).map(({ at, text }): Row => ({
    part: 'marker',
    startSeconds: at / montage.sampleRate,
    text,
  }));
  const rows = [...rowsOf(session, summary), ...markers, ...remarksOf(session, summary)].map((row) => {
    const { part, startSeconds, seconds, value, threshold, rewardedSeconds, pausedSeconds, rate, text } = row;
    return [...first, part, startSeconds, seconds, value, threshold, rewardedSeconds, pausedSeconds, rate, ...later, text];
  });
  // A session of version 1 exports as it always did, unless something has been written on it since.
  const width = session.recordedBy === 1 && !participant && !notes ? COLUMNS.length : undefined;
  return [[...COLUMNS, ...LATER_COLUMNS], ...rows].map((row) => `${row.slice(0, width).map(cell).join(',')}\r\n`).join('');
}
