import { fromRoman, toOrdinal } from '../text/list-numbers.ts';
import { anyOf, BEFORE_NAME, BEFORE_NUMBER, ROAD_NAME, ROADS } from './abbreviations.ts';
import { type Rewording, reword, unchanged } from './rewording.ts';

/**
 * A neural voice says exactly the phonemes that eSpeak gives it, and eSpeak reads "$5.50" as "dollar five point five zero".
 * These rules put such things as a person says them. They leave digits, which eSpeak says well.
 */
type Rule = readonly [pattern: RegExp, replace: (match: RegExpExecArray) => string];

/** Each has its unit and its hundredth, in the singular and the plural. */
const CURRENCIES: Readonly<Record<string, readonly string[]>> = {
  $: ['dollar', 'dollars', 'cent', 'cents'],
  '£': ['pound', 'pounds', 'penny', 'pence'],
  '€': ['euro', 'euros', 'cent', 'cents'],
};
const MAGNITUDES: Readonly<Record<string, string>> = { k: 'thousand', m: 'million', bn: 'billion' };
const UNITS: Readonly<Record<string, readonly [one: string, several: string]>> = {
  km: ['kilometre', 'kilometres'],
  cm: ['centimetre', 'centimetres'],
  mm: ['millimetre', 'millimetres'],
  kg: ['kilogram', 'kilograms'],
  mg: ['milligram', 'milligrams'],
  ml: ['millilitre', 'millilitres'],
  lbs: ['pound', 'pounds'],
  lb: ['pound', 'pounds'],
  oz: ['ounce', 'ounces'],
  ft: ['foot', 'feet'],
  mph: ['mile an hour', 'miles an hour'],
  '°C': ['degree Celsius', 'degrees Celsius'],
  '°F': ['degree Fahrenheit', 'degrees Fahrenheit'],
};
const ANYWHERE: Readonly<Record<string, string>> = {
  approx: 'approximately',
  cf: 'compare',
  Dept: 'Department',
  Jr: 'Junior',
  Sr: 'Senior',
  vs: 'versus',
};
const FRACTIONS: Readonly<Record<string, string>> = {
  '1/2': 'one half',
  '1/3': 'one third',
  '2/3': 'two thirds',
  '1/4': 'one quarter',
  '3/4': 'three quarters',
  '1/8': 'one eighth',
};
const DECADES = 'hundreds tens twenties thirties forties fifties sixties seventies eighties nineties'.split(
  ' ',
);
const NUMBERED = 'chapter|part|book|volume|act|scene|section|canto|war|unit|lesson|article|phase|stage|type';
const MONARCHS =
  'Alexander|Benedict|Catherine|Charles|Edward|Elizabeth|Francis|Frederick|George|Gregory|Henry|James|John|Leo|Louis|Napoleon|Nicholas|Paul|Peter|Philip|Pius|Ramses|Richard|Wilhelm|William';
/** The Roman numerals from 1 to 89. */
const ROMAN = '(?=[IVXL])(?:XL|L?X{0,3})(?:IX|IV|V?I{0,3})';
const YEAR = '(?:1[1-9]|20)\\d\\d';
/** Neither side of a number that stands alone is part of a longer number, a code or an address. */
const ALONE_BEFORE = '(?<![\\p{L}\\p{N}/#=]|\\d[.,:-])';
const ALONE_AFTER = '(?![\\p{L}\\p{N}/%°]|[.,:-]\\d)';

const pattern = (source: string, flags = ''): RegExp => new RegExp(source, `gu${flags}`);
const digitByDigit = (digits: string): string => [...digits].join(' ');

const IN_ANY_LANGUAGE: readonly Rule[] = [
  // The voices have learnt no pause at a bracket, and a list's number sounds clipped as a sentence of its own.
  [/(?<=[\p{L}\p{N}]) (?=\(.{4})|(?<=\([^()]{3,}[\p{L}\p{N}])\)(?= [\p{L}\p{N}])/gu, () => ', '],
  [/(?<=^\s*\(?\d{1,3}(?:\.\d{1,3})*)[.)](?=\s+\S)/gu, () => ','],
];

/** In order: each rule sees what those before it have made. */
const IN_ENGLISH: readonly Rule[] = [
  // eSpeak passes over these signs, which changes the meaning. A hyphen between spaces is a minus only in a sum.
  [
    /(?<=^|[\s(])[-−](?=[$£€]?\d)|(?<=\S )−(?= \S)|(?<=\d )-(?= \d[\d.,]* ?[=+×÷*])|(?<=[=+×÷*] ?[\d.,]+ )-(?= \d)/gu,
    () => 'minus ',
  ],
  [
    /(?<=[\p{L}\p{N})] )[<>](?= [\p{L}\p{N}(])|(?<=\d|\b\p{L}|[\s(])[<>](?= ?[$£€]?\.?\d)/gu,
    ([sign]) => (sign === '<' ? ' less than ' : ' greater than '),
  ],
  [/(?<=[$£€][\d.,]+[km]?)[-–](?=[$£€]?\d)|(?<=\d:\d\d ?)[-–](?= ?\d\d?:\d\d)/gu, () => ' to '],
  [pattern(`${ALONE_BEFORE}(?<=(\\d )?)(${anyOf(FRACTIONS)})${ALONE_AFTER}`), fraction],
  [pattern(`(?<=${ALONE_BEFORE}(?:\\d|10+)):(?=\\d${ALONE_AFTER})`), () => ' to '],
  // Inside a sentence of small letters a capital A is the letter, and not the article.
  [
    /(?<=\b(?:an|[Vv]itamin|Plan|[Gg]rade|[Tt]ype|Appendix|Part|Section|Figure|Table|[Oo]ption|[Pp]oint) )A\b(?!['’.])|(?<=\p{Ll} )A(?= \p{Ll})/gu,
    () => 'eigh',
  ],
  [
    /(?:\(\d{3}\) ?|\b(?:1-)?\d{3}[-.])\d{3}[-.]\d{4}\b|\b\d{3}-\d{4}\b(?<!00)/gu,
    ([number]) => (number.match(/\d+/g) ?? []).map(digitByDigit).join(', '),
  ],
  [/(?<=\p{L},? [A-Z]{2} {1,2})\d{5}\b(?![,.]\d)/gu, ([postalCode]) => digitByDigit(postalCode)],
  [/([$£€]) ?(\d+(?:,\d{3})*)(?:\.(\d+))?(?: (thousand|[mb]illion|trillion)\b|(k|m|bn)\b)?/giu, money],
  [
    pattern(`(?<![\\p{L}\\p{N}:.])([01]?\\d|2[0-4]):([0-5]\\d)(?![\\d:])(?=( ?[ap]\\.?m\\b)?)`, 'i'),
    ([, hour = '', minutes = '', half]) => clockTime(Number(hour), Number(minutes), half !== undefined),
  ],
  [
    pattern(`(?<=(?<![\\p{L}\\p{N}.,])(\\d+(?:[.,]\\d+)*)) ?(${anyOf(UNITS)})(?![\\p{L}\\p{N}/])`),
    ([, amount, unit = '']) => ` ${UNITS[unit]?.[amount === '1' ? 0 : 1]}`,
  ],
  [
    pattern(
      `(?<=\\d)–(?=\\d)|(?<=(?:(?<![\\w-])${YEAR}|\\b(?:pp\\.|[Pp]ages|[Aa]ges|[Cc]hapters) \\d+))-(?=\\d+(?![\\w-]))`,
    ),
    () => ' to ',
  ],
  [
    pattern(`${ALONE_BEFORE}(1[1-9]|20)(\\d)0['’]?s\\b`),
    ([, century, decade]) =>
      century === '20' && decade === '0' ? 'two thousands' : `${century} ${DECADES[Number(decade)]}`,
  ],
  [
    pattern(
      `${ALONE_BEFORE}${YEAR}${ALONE_AFTER}(?! (?:dollars|pounds|euros|kilo|miles|metres|meters|feet|years|people))`,
    ),
    ([digits]) => year(Number(digits)),
  ],
  [
    pattern(`(?<=${ROAD_NAME})(${anyOf(ROADS)})\\b(?:\\.(?=,| [\\p{Ll}\\d]))?`),
    ([, road = '']) => ROADS[road] ?? road,
  ],
  [/(?<=\p{Lu}\p{L}+ )St\.(?=,| \p{Ll})/gu, () => 'Street'],
  [
    pattern(`\\b(${anyOf(BEFORE_NAME)})(?:\\.|(?<=Mrs?|Dr|St))(?=\\s+(?:\\p{Lu}|and Mrs))`),
    ([, title = '']) => BEFORE_NAME[title] ?? title,
  ],
  [
    pattern(`(?<![\\p{L}.])(${anyOf(BEFORE_NUMBER)})\\.(?=\\s*\\d)`, 'i'),
    ([, word = '']) => `${BEFORE_NUMBER[word.toLowerCase()]} `,
  ],
  [pattern(`\\b(${anyOf(ANYWHERE)})\\.`), ([, word = '']) => ANYWHERE[word] ?? word],
  [pattern(`(?<=\\b(?:${NUMBERED}) )${ROMAN}(?![\\p{L}'’])`, 'i'), numberedPart],
  [
    pattern(`(?<=\\b(?:${MONARCHS}) )(?!I (?:\\p{Ll})|[IVXL]\\. \\p{Lu})${ROMAN}\\b`),
    ([numeral]) => `the ${toOrdinal(fromRoman(numeral) ?? 0)}`,
  ],
  // An initial has no pause after it. Without its full stop, A would be the article.
  [/(?<=^|[\s(])(\p{Lu})\.(?=\s+\p{Lu})/gu, ([, letter]) => (letter === 'A' ? 'eigh' : `${letter}`)],
  // The guide would say "bellies".
  [/\bBellis\b(?!['’])/gu, () => 'Belliss'],
  // eSpeak spells these two out even where everything around them is in capitals.
  [/(?<=\p{Lu}{2}\W+)(?:IT|(?<!THE )US)\b|\bIT(?=(?:['’]S)? \p{Lu}{2})/gu, ([word]) => word.toLowerCase()],
];

/** A text as a natural voice is to say it. */
export function spokenForms(text: string, language: string): Rewording {
  const rules = /^en\b/i.test(language) ? [...IN_ENGLISH, ...IN_ANY_LANGUAGE] : IN_ANY_LANGUAGE;
  const spaced = reword(unchanged(text), /[\s\p{Cc}]+/gu, () => ' ');
  return rules.reduce((said, [wanted, replace]) => reword(said, wanted, replace), spaced);
}

function money([, sign = '', whole = '', decimals, magnitude, letters]: RegExpExecArray): string {
  const [one, several, hundredth, hundredths] = CURRENCIES[sign] ?? [];
  const size = magnitude ?? MAGNITUDES[letters?.toLowerCase() ?? ''];
  const amount = decimals === undefined ? whole : `${whole}.${decimals}`;
  if (size) return ` ${amount} ${size} ${several}`;
  if (decimals !== undefined && decimals.length !== 2) return ` ${amount} ${several}`;
  const small = Number(decimals ?? 0);
  const parts = [
    (whole !== '0' || small === 0) && `${whole} ${whole === '1' ? one : several}`,
    small > 0 && `${small} ${small === 1 ? hundredth : hundredths}`,
  ];
  return ` ${parts.filter(Boolean).join(' and ')} `;
}

function fraction([, whole, part = '']: RegExpExecArray): string {
  return `${whole ? 'and ' : ''}${FRACTIONS[part]}`;
}

function clockTime(hour: number, minutes: number, namesHalfOfDay: boolean): string {
  if (minutes > 0) return `${hour} ${minutes < 10 ? 'oh ' : ''}${minutes} `;
  if (namesHalfOfDay) return `${hour} `;
  return hour > 12 || hour === 0 ? `${hour} hundred` : `${hour} o'clock`;
}

function year(number: number): string {
  const century = Math.floor(number / 100);
  const rest = number % 100;
  if (century === 20 && rest < 10) return String(number);
  if (rest === 0) return `${century} hundred`;
  return `${century} ${rest < 10 ? 'oh ' : ''}${rest}`;
}

/** In "the book I read", the I is no numeral. */
function numberedPart({ 0: numeral, index, input }: RegExpExecArray): string {
  const isName = /\p{Lu}\p{L}* $/u.test(input.slice(0, index));
  return numeral.length > 1 || (isName && /\p{Lu}/u.test(numeral)) ? String(fromRoman(numeral)) : numeral;
}
