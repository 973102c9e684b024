// What a session's screen says to the wearer.

import type { Stream } from '../link/stream.ts';
import type { Topic } from '../training/caption.ts';
import { bandText, type Plan, PROGRAMS } from '../training/plan.ts';
import { type Culprits, inTheWay } from '../training/referee.ts';
import type { Feedback } from '../training/session.ts';
import { FAULT_WORDS, list, PAUSES } from './format.ts';

export interface Words {
  readonly title: string;
  readonly advice: string;
}

/** The muscle under an electrode, by its name in the 10–20 system. */
const MUSCLES = [
  [/^(fp|af|f[z1-4]$)/i, 'forehead'],
  [/^(f|t|c)/i, 'jaw'],
  [/^(o|p)/i, 'neck'],
] as const;

export function tensionAdvice(tense: readonly string[]): string {
  const muscles = new Set(tense.flatMap((name) => MUSCLES.find(([sites]) => sites.test(name))?.[1] ?? []));
  return muscles.size > 0 ? `Let your ${list([...muscles])} go soft.` : PAUSES.muscle.advice;
}

/** The trained electrodes that give no signal. */
export const deadOf = ({ channels }: Plan, culprits: Culprits) => channels.filter((name) => culprits.dead.includes(name));

function contactWords(plan: Plan, culprits: Culprits, stream: Stream): Words {
  if (stream.referenceOff.value) return { title: 'The reference is off', advice: 'Every electrode needs it. Seat it first.' };
  const dead = deadOf(plan, culprits);
  const [railedMask, offMask] = [stream.status.value?.railedChannels ?? 0, stream.status.value?.electrodesOff ?? 0];
  const railed = stream.montage.value?.names.filter((_, channel) => railedMask & ~offMask & (1 << channel)) ?? [];
  const are = `${list(dead)} ${dead.length > 1 ? 'are' : 'is'}`;
  if (dead.length === 0) return PAUSES.contact;
  if (dead.every((name) => culprits.flat.includes(name))) {
    return {
      title: `${are} flat`,
      advice: 'There is no signal at all. Check the lead, and that it does not touch the reference.',
    };
  }
  if (dead.every((name) => railed.includes(name))) {
    return { title: `${are} railed`, advice: 'Its voltage is out of range. Dampen the electrode and seat it again.' };
  }
  return { ...PAUSES.contact, title: `${PAUSES.contact.title} at ${list(dead)}` };
}

/** One fault at a time, with every electrode that has it. */
function unfitWords(plan: Plan, culprits: Culprits): Words {
  const unfit = inTheWay(culprits.unfit, plan.channels);
  const fault = unfit[0]?.fault;
  if (!fault) return PAUSES.unfit;
  const names = unfit.filter((one) => one.fault === fault).map(({ name }) => name);
  const { word, advice } = FAULT_WORDS[fault];
  return { title: `${word} at ${list(names)}`, advice: fault === 'muscle' ? tensionAdvice(names) : advice };
}

/** Why the signal pauses the feedback, if it does. */
export function pauseWords(plan: Plan, { pause, culprits }: Topic, stream: Stream): Words | undefined {
  if (!pause || !culprits) return pause && PAUSES[pause];
  switch (pause) {
    case 'contact':
      return contactWords(plan, culprits, stream);
    case 'unfit':
      return unfitWords(plan, culprits);
    case 'muscle':
      return { ...PAUSES.muscle, advice: tensionAdvice(culprits.tense) };
    case 'disturbed':
      return { ...PAUSES.disturbed, title: `Noise at ${list(culprits.disturbed)}` };
    default:
      return PAUSES[pause];
  }
}

const TRAINING_TITLES = { sun: 'Lift the sun above the line', film: 'Keep the picture bright', sound: 'Follow the sound' };

export function stageWords({ eyes, program }: Plan, { stage, topic }: Pick<Feedback, 'stage' | 'topic'>, film: boolean): Words {
  const closed = eyes === 'closed';
  const keep = closed ? 'Keep your eyes closed' : 'Keep your eyes open';
  if (stage === 'baseline') {
    return closed
      ? {
          title: 'Close your eyes for the baseline',
          advice: 'Try nothing yet. A bell begins the training, and three notes end it.',
        }
      : { title: 'Recording your baseline', advice: `${keep} and your gaze still, and try nothing yet.` };
  }
  if (stage === 'rest') return { title: 'A rest', advice: 'Move as you like. A bell begins the next block.' };
  if (stage === 'closing') return { title: 'Recording your closing baseline', advice: `${keep}, and stop trying.` };
  const advice = topic.inhibit ? `Held back: ${bandText(topic.inhibit.band)} is too strong.` : PROGRAMS[program].advice;
  return { title: TRAINING_TITLES[closed ? 'sound' : film ? 'film' : 'sun'], advice: `${keep}. ${advice}` };
}
