import { toOrdinal, toRoman } from '../../text/list-numbers.ts';

const LATIN = 'abcdefghijklmnopqrstuvwxyz';
const RUSSIAN = 'абвгдежзиклмнопрстуфхцчшщыэюя';
/** Word stops repeating a letter here, and a stated start may be any number. */
const MOST_REPEATS = 30;
const UNITS =
  'zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen'.split(
    ' ',
  );
const TENS = 'twenty thirty forty fifty sixty seventy eighty ninety'.split(' ');
// biome-ignore format: a short table
const ODD_ORDINALS: Readonly<Record<string, string>> = { one: 'first', two: 'second', three: 'third', five: 'fifth', eight: 'eighth', nine: 'ninth', twelve: 'twelfth' };

type Format = (number: number) => string;

/** After the last letter come doubled ones: aa, bb. */
function letters(alphabet: string): Format {
  return (number) => {
    const repeats = Math.ceil(number / alphabet.length);
    if (number < 1 || repeats > MOST_REPEATS) return String(number);
    return alphabet.charAt((number - 1) % alphabet.length).repeat(repeats);
  };
}

function digits(set: string): Format {
  return (number) => String(number).replace(/\d/g, (digit) => set.charAt(Number(digit)));
}

function counted(number: number): string {
  if (number < 10 || number > 99) return digits('〇一二三四五六七八九')(number);
  const tens = Math.floor(number / 10);
  return `${tens > 1 ? counted(tens) : ''}十${number % 10 > 0 ? counted(number % 10) : ''}`;
}

function inWords(number: number): string {
  if (number < 0 || number > 99) return String(number);
  const unit = number % 10 > 0 ? `-${UNITS[number % 10]}` : '';
  return UNITS[number] ?? `${TENS[Math.floor(number / 10) - 2]}${unit}`;
}

function ordinalInWords(number: number): string {
  if (number > 99) return toOrdinal(number);
  return inWords(number).replace(/\w+$/, (last) => ODD_ORDINALS[last] ?? `${last.replace(/y$/, 'ie')}th`);
}

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** ECMA-376 §17.18.59. Words are English. */
const FORMATS: ReadonlyMap<string, Format> = new Map<string, Format>([
  ['none', () => ''],
  ['decimalZero', (number) => String(number).padStart(2, '0')],
  ['upperRoman', toRoman],
  ['lowerRoman', (number) => toRoman(number).toLowerCase()],
  ['lowerLetter', letters(LATIN)],
  ['upperLetter', letters(LATIN.toUpperCase())],
  ['russianLower', letters(RUSSIAN)],
  ['russianUpper', letters(RUSSIAN.toUpperCase())],
  ['hebrew2', letters('אבגדהוזחטיכלמנסעפצקרשת')],
  ['arabicAlpha', letters('أبتثجحخدذرزسشصضطظعغفقكلمنهوي')],
  ['arabicAbjad', letters('أبجدهوزحطيكلمنسعفصقرشتثخذضظغ')],
  ['aiueoFullWidth', letters('アイウエオカキクケコサシスセソタチツテトナニヌネノ')],
  ['irohaFullWidth', letters('イロハニホヘトチリヌルヲワカヨタレソツネナラム')],
  ['ganada', letters('가나다라마바사아자차카타파하')],
  ['ideographTraditional', letters('甲乙丙丁戊己庚辛壬癸')],
  ['hindiVowels', letters('कखगघङचछजझञटठडढणतथदधन')],
  ['hindiConsonants', letters('अआइईउऊऋऌऍऎएऐऑऒओऔ')],
  ['chicago', letters('*†‡§')],
  [
    'decimalEnclosedCircle',
    (number) => (number >= 1 && number <= 20 ? String.fromCharCode(0x245f + number) : String(number)),
  ],
  ['decimalFullWidth', digits('０１２３４５６７８９')],
  ['thaiNumbers', digits('๐๑๒๓๔๕๖๗๘๙')],
  ['hindiNumbers', digits('०१२३४५६७८९')],
  ['ideographDigital', digits('〇一二三四五六七八九')],
  ['chineseCounting', counted],
  ['chineseCountingThousand', counted],
  ['japaneseCounting', counted],
  ['taiwaneseCountingThousand', counted],
  ['ordinal', toOrdinal],
  ['cardinalText', (number) => capitalised(inWords(number))],
  ['ordinalText', (number) => capitalised(ordinalInWords(number))],
]);

/** A format that is not known gives plain digits. */
export function formatNumber(number: number, format: string | undefined): string {
  return FORMATS.get(format ?? '')?.(number) ?? String(number);
}

/** A stated number, or the fallback where the file states none that can be read. */
export function wholeNumber(stated: string | undefined, fallback: number): number {
  return /^-?\d{1,9}$/.test(stated ?? '') ? Number(stated) : fallback;
}
