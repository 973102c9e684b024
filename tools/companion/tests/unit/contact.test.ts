import { expect, test } from 'vitest';
import { adviceFor, electrodeOf, gradeOf, ohmsText } from '../../src/ui/contact.ts';
import { placesOf } from '../../src/ui/places.ts';

test.each([
  [5000, 'good', '5 kΩ'],
  [200_000, 'good', '200 kΩ'],
  [201_000, 'usable', '201 kΩ'],
  [500_000, 'usable', '500 kΩ'],
  [501_000, 'poor', '501 kΩ'],
  [2_000_000, 'poor', '2.0 MΩ'],
  [Infinity, 'off', ''],
])('%d Ω is %s', (ohms, grade, text) => {
  expect([gradeOf(ohms, false), ohmsText(ohms)]).toEqual([grade, text]);
});

test('the headband’s flag outranks an older impedance', () => {
  expect(gradeOf(5000, true)).toBe('off');
});

test('advice knows the forehead from the hair', () => {
  expect(adviceFor({ name: 'Fp1', grade: 'poor' })).toMatch(/skin/);
  expect(adviceFor({ name: 'O1', grade: 'poor' })).toMatch(/hair/);
});

test('a signal that is no EEG spoils a good contact, and has a cure of its own', () => {
  const electrode = electrodeOf('O1', 5000, false, 'mains');
  expect([electrode.grade, adviceFor(electrode)]).toEqual(['poor', expect.stringMatching(/chargers/)]);
  expect(adviceFor(electrodeOf('O1', 5000, true, 'mains'))).toMatch(/Not touching/);
});

test('odd electrodes are on the left, and frontal ones at the top', () => {
  expect(placesOf(['Fp1', 'FP2', 'O1-A1'], 0.5).map(({ x, y }) => [x, y].map(Math.sign))).toEqual([
    [-1, -1],
    [1, -1],
    [-1, 1],
  ]);
});

test.each([
  'Fp1 Fp2 C3 C4 P3 P4 O1 O2',
  'Fp1 Fp2 Fz AF3 AF4 F3 F4 Cz',
  'Cz PO3 POz PO4 O1 Oz T3 T7',
  'constructor ? a b c d e f',
])('no two of %s overlap on the map', (names) => {
  const places = placesOf(names.split(' '), 0.5);
  const distances = places.flatMap((one, i) => places.slice(0, i).map((other) => Math.hypot(one.x - other.x, one.y - other.y)));
  expect(Math.min(...distances)).toBeGreaterThan(0.49);
});
