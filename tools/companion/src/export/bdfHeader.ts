import { allocationOf, type SessionRecord } from '../history/records.ts';
import { FULL_SCALE_CODES } from '../signal/block.ts';
import { localStart } from './naming.ts';

const MONTHS = 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ');
const BYTES_PER_SIGNAL = 256;
/** Tells a reader that the header's fields hold the words of `describe`. */
const EQUIPMENT = 'Headband-2';

/** A header field is printable ASCII, padded with spaces. `String` writes a decimal point in every locale. */
const field = (value: string | number, width: number) =>
  String(value)
    .replace(/[^ -~]/g, '_')
    .slice(0, width)
    .padEnd(width);

/** Spaces part the subfields, and X is one that is not known. */
const subfield = (text: string) => text.replaceAll(' ', '_') || 'X';

const twoDigits = (...parts: number[]) => parts.map((part) => String(part).padStart(2, '0')).join('.');

const words = (...all: (string | false)[]) => all.filter(Boolean).join(' ');

const onOff = (on: boolean) => (on ? 'on' : 'off');

/** What the file is, in the words that the desktop tools write and read. A session without an origin keeps its old header. */
function describe(session: SessionRecord, blinksRemoved: boolean) {
  const { origin, device, plan, startedAt } = session;
  const [eyes, sham] = [plan.eyes !== 'unknown' && `eyes_${plan.eyes}`, allocationOf(session) === 'sham' && 'sham'];
  if (!origin) {
    return { equipment: words(subfield(device), sham, eyes), transducer: '', prefilter: blinksRemoved ? 'Blinks removed' : '' };
  }
  const { serialNumber, firmwareVersion, simulated, settings } = origin;
  return {
    equipment: words(EQUIPMENT, blinksRemoved ? 'cleaned' : 'raw', simulated && 'simulated', eyes, sham),
    transducer: words(
      `serial=${serialNumber}`,
      `firmware=${firmwareVersion}`,
      `gain=${settings.gain}`,
      `reference=srb${settings.reference}`,
      `mains=${settings.mainsHz}`,
      `contact=${onOff(settings.contactSensing)}`,
    ),
    prefilter: words(
      `bias=${onOff(settings.biasDrive)}`,
      `frontal=${settings.frontalPair.map((channel) => channel + 1).join()}`,
      `polarity=${settings.polarity === 0 ? 'auto' : settings.polarity > 0 ? 'positive' : 'negative'}`,
      `delay=${settings.delayFrames}`,
      `start=${new Date(startedAt).toISOString().replace(/[-:]/g, '')}`,
    ),
  };
}

/** The BDF+ header of a continuous file of one-second records. */
export function bdfHeader(
  session: SessionRecord,
  { records, annotationSamples, blinksRemoved }: { records: number; annotationSamples: number; blinksRemoved: boolean },
): Uint8Array<ArrayBuffer> {
  const { names, fullScaleMicrovolts, sampleRate } = session.montage;
  const start = localStart(session);
  const [day, month, year] = [start.getUTCDate(), start.getUTCMonth(), start.getUTCFullYear()];
  const { equipment, transducer, prefilter } = describe(session, blinksRemoved);
  /** One field of every signal in turn: the channels, then the annotations. */
  const column = (width: number, channel: string | number, annotations: string | number) =>
    field(channel, width).repeat(names.length) + field(annotations, width);

  const text = [
    '\xFFBIOSEMI',
    field(`${subfield(session.participant)} X X X`, 80),
    field(`Startdate ${twoDigits(day)}-${MONTHS[month] ?? ''}-${year} X X ${equipment}`, 80),
    twoDigits(day, month + 1, year % 100),
    twoDigits(start.getUTCHours(), start.getUTCMinutes(), start.getUTCSeconds()),
    field(BYTES_PER_SIGNAL * (names.length + 2), 8),
    field('BDF+C', 44),
    field(records, 8),
    field(1, 8),
    field(names.length + 1, 4),
    ...[...names, 'BDF Annotations'].map((name) => field(name, 16)),
    column(80, transducer, ''),
    column(8, 'uV', ''),
    column(8, -fullScaleMicrovolts, -1),
    column(8, fullScaleMicrovolts, 1),
    column(8, -FULL_SCALE_CODES, -FULL_SCALE_CODES),
    column(8, FULL_SCALE_CODES - 1, FULL_SCALE_CODES - 1),
    column(80, prefilter, ''),
    column(8, sampleRate, annotationSamples),
    column(32, '', ''),
  ].join('');
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}
