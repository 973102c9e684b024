// What a session's screen says to the wearer.

import type { Stream } from '../link/stream.ts';
import { goalText, type Plan, PROGRAMS } from '../training/plan.ts';
import type { Feedback } from '../training/session.ts';
import { list, PAUSES } from './format.ts';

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
export const deadOf = ({ channels }: Plan, { culprits }: Feedback) => channels.filter((name) => culprits.dead.includes(name));

function contactWords(plan: Plan, feedback: Feedback, stream: Stream): Words {
  if (stream.referenceOff.value) return { title: 'The reference is off', advice: 'Every electrode needs it. Seat it first.' };
  const dead = deadOf(plan, feedback);
  const [railedMask, offMask] = [stream.status.value?.railedChannels ?? 0, stream.status.value?.electrodesOff ?? 0];
  const railed = stream.montage.value?.names.filter((_, channel) => railedMask & ~offMask & (1 << channel)) ?? [];
  const are = `${list(dead)} ${dead.length > 1 ? 'are' : 'is'}`;
  if (dead.length === 0) return PAUSES.contact;
  if (dead.every((name) => feedback.culprits.flat.includes(name))) {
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

/** Why the signal pauses the feedback, if it does. */
export function pauseWords(plan: Plan, feedback: Feedback, stream: Stream): Words | undefined {
  const { pause, culprits } = feedback;
  if (pause === 'contact') return contactWords(plan, feedback, stream);
  return pause === 'muscle' ? { ...PAUSES.muscle, advice: tensionAdvice(culprits.tense) } : pause && PAUSES[pause];
}

export function stageWords({ eyes, program }: Plan, { stage, response }: Feedback): Words {
  const closed = eyes === 'closed';
  const keep = closed ? 'Keep your eyes closed' : 'Keep your eyes open';
  if (stage === 'baseline') {
    return closed
      ? {
          title: 'Close your eyes for the baseline',
          advice: 'Try nothing yet. A bell begins the training, and three notes end it.',
        }
      : { title: 'Recording your baseline', advice: `${keep}, sit as you will while training, and try nothing yet.` };
  }
  if (stage === 'closing') return { title: 'Recording your closing baseline', advice: `${keep}, and stop trying.` };
  const advice = response?.inhibit
    ? `Held back: ${goalText({ ...response.inhibit, direction: 'down' })} is too strong.`
    : PROGRAMS[program].advice;
  return { title: closed ? 'Follow the sound' : 'Lift the sun above the line', advice: `${keep}. ${advice}` };
}
