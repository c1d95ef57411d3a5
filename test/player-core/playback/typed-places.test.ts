import { expect, test } from 'vitest';
import { findPage } from '../../../player-core/playback/navigation/page-label.ts';
import { parseTypedTime } from '../../../player-core/playback/navigation/typed-time.ts';

function pageAmong(labels: string, typed: string) {
  const pages = labels
    .split('|')
    .map((text) => ({ kind: 'normal' as const, number: undefined, label: { text }, ref: '' }));
  return findPage(pages, typed)?.label.text;
}

test.each([
  ['Page-1|Page-112|Page-12', '12', 'Page-12'],
  ['A-12|Page-12', '12', 'Page-12'],
  ['Page 12|12', '12', '12'],
  ['[11]|[12]', '12', '[12]'],
  ['p.12', '012', 'p.12'],
  ['Page 1 of 12|Page 12 of 12', '12', 'Page 12 of 12'],
  ['10-11|12-13', '13', '12-13'],
  ['4-5|6–8|9', '7', '6–8'],
  ['1|999|1,000', '1000', '1,000'],
  ['1|1000', '1,000', '1000'],
  ['Page-14|Page-l5|Page-16', '15', 'Page-l5'],
  ['Page-23|Page-25', '24', undefined],
  ['Page A-3|3', 'a-3', 'Page A-3'],
  ['3', 'A-3', undefined],
  ['12', 'Page 12', '12'],
  ['12', 'ص ١٢', '12'],
  ['Page-xiv|14', 'XIV', 'Page-xiv'],
  ['(iv)', 'Ⅳ', '(iv)'],
  ['xiv', 'page xiv', 'xiv'],
  ['xiii|xiv', '14', 'xiv'],
  ['xiv|1', '14', undefined],
  ['13|14', 'xiv', '14'],
  ['i|14', 'xiv', undefined],
  ['Vivid|4', 'iv', '4'],
  ['১১|১২', '12', '১২'],
  ['পৃষ্ঠা ১২', '१२', 'পৃষ্ঠা ১২'],
  ['Page-12', '\u200f١٢', 'Page-12'],
  ['第十二页|第二十页', '20', '第二十页'],
  ['105', '一百零五', '105'],
  ['105', '一〇五', '105'],
  ['12', ' ', undefined],
])('among the pages %s, %j finds %s', (labels, typed, found) => {
  expect(pageAmong(labels, typed)).toBe(found);
});

test.each([
  ['١:٠٥:٣٠', { time: 3930 }],
  ['１：０５：３０', { time: 3930 }],
  ['1.05.30', { time: 3930 }],
  ['١٫٥', { time: 90 }],
  ['二十', { time: 1200 }],
  ['٥٠٪', { percent: 50 }],
  ['\u200f٪۱۲٫۵', { percent: 12.5 }],
  ['%50', { percent: 50 }],
  ['５０％', { percent: 50 }],
])('the time %j is %j', (typed, destination) => {
  expect(parseTypedTime(typed)).toMatchObject(destination);
});

test('pages, times and percentages are taken in the digits of every script that Intl knows', () => {
  for (const numberingSystem of Intl.supportedValuesOf('numberingSystem')) {
    const { format } = new Intl.NumberFormat('en', { numberingSystem, useGrouping: false });
    expect(pageAmong('Page-1234567890|Page-12', format(1234567890)), numberingSystem).toBe('Page-1234567890');
    expect(parseTypedTime(`${format(2)}:${format(39)}`), numberingSystem).toMatchObject({ time: 159 });
    const percentage = (0.125).toLocaleString('en', {
      numberingSystem,
      style: 'percent',
      minimumFractionDigits: 1,
    });
    expect(parseTypedTime(percentage), numberingSystem).toMatchObject({ percent: 12.5 });
  }
});
