import { expect, test } from 'vitest';
import { adviceFor, gradeOf, ohmsText, placeOf } from '../../src/ui/contact.ts';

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

test('odd electrodes are on the left, frontal ones at the top, and unknown ones apart', () => {
  const signs = (name: string) => Object.values(placeOf(name, 0, 8)).map(Math.sign);
  expect(['Fp1', 'FP2', 'O1-A1'].map(signs)).toEqual([
    [-1, -1],
    [1, -1],
    [-1, 1],
  ]);
  expect(placeOf('constructor', 0, 2)).not.toEqual(placeOf('?', 1, 2));
});
