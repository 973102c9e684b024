import type { SessionRecord } from '../history/records.ts';
import { FULL_SCALE_CODES } from '../signal/block.ts';
import { localStart } from './naming.ts';

const MONTHS = 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ');
const BYTES_PER_SIGNAL = 256;

/** A header field is printable ASCII, padded with spaces. `String` writes a decimal point in every locale. */
const field = (value: string | number, width: number) =>
  String(value)
    .replace(/[^ -~]/g, '_')
    .slice(0, width)
    .padEnd(width);

/** Spaces part the subfields, and X is one that is not known. */
const subfield = (text: string) => text.replaceAll(' ', '_') || 'X';

const twoDigits = (...parts: number[]) => parts.map((part) => String(part).padStart(2, '0')).join('.');

/** The BDF+ header of a continuous file of one-second records. */
export function bdfHeader(
  session: SessionRecord,
  { records, annotationSamples, blinksRemoved }: { records: number; annotationSamples: number; blinksRemoved: boolean },
): Uint8Array<ArrayBuffer> {
  const { names, fullScaleMicrovolts, sampleRate } = session.montage;
  const start = localStart(session);
  const [day, month, year] = [start.getUTCDate(), start.getUTCMonth(), start.getUTCFullYear()];
  const { eyes, sham } = session.plan;
  const about = [subfield(session.device), sham && 'sham', eyes !== 'unknown' && `eyes_${eyes}`].filter(Boolean).join(' ');
  /** One field of every signal in turn: the channels, then the annotations. */
  const column = (width: number, channel: string | number, annotations: string | number) =>
    field(channel, width).repeat(names.length) + field(annotations, width);

  const text = [
    '\xFFBIOSEMI',
    field(`${subfield(session.participant)} X X X`, 80),
    field(`Startdate ${twoDigits(day)}-${MONTHS[month] ?? ''}-${year} X X ${about}`, 80),
    twoDigits(day, month + 1, year % 100),
    twoDigits(start.getUTCHours(), start.getUTCMinutes(), start.getUTCSeconds()),
    field(BYTES_PER_SIGNAL * (names.length + 2), 8),
    field('BDF+C', 44),
    field(records, 8),
    field(1, 8),
    field(names.length + 1, 4),
    ...[...names, 'BDF Annotations'].map((name) => field(name, 16)),
    column(80, '', ''),
    column(8, 'uV', ''),
    column(8, -fullScaleMicrovolts, -1),
    column(8, fullScaleMicrovolts, 1),
    column(8, -FULL_SCALE_CODES, -FULL_SCALE_CODES),
    column(8, FULL_SCALE_CODES - 1, FULL_SCALE_CODES - 1),
    column(80, blinksRemoved ? 'Blinks removed' : '', ''),
    column(8, sampleRate, annotationSamples),
    column(32, '', ''),
  ].join('');
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}
