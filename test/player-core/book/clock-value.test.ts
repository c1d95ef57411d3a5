import { expect, test } from 'vitest';
import { formatClock, parseClockValue } from '../../../player-core/book/clock-value.ts';

test.each([
  ['3:22:55.91', 12175.91],
  ['npt=3:22:55.91', 12175.91],
  ['100:00:00', 360000],
  ['43:15.044', 2595.044],
  ['npt=43:15.044', 2595.044],
  ['34.6s', 34.6],
  ['npt=356ms', 0.356],
  ['0.5ms', 0.0005],
  ['58.214', 58.214],
  ['1.1h', 3960],
  ['2.1min', 126],
  ['  0:01:14.312\n', 74.312],
])('%j is %d seconds', (value, seconds) => {
  expect(parseClockValue(value)).toBe(seconds);
});

test.each(['', 'soon', '-3s', '1 s', '1:2:3:4', 'smpte=00:00:01:00', '1e3', '3.s'])(
  '%j is no time',
  (value) => {
    expect(parseClockValue(value)).toBeUndefined();
  },
);

test('a clock shows hours only when there are some', () => {
  expect([0, 59.9, 245, 3600, 36_061].map(formatClock)).toEqual([
    '0:00',
    '0:59',
    '4:05',
    '1:00:00',
    '10:01:01',
  ]);
});
