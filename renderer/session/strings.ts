import { translator } from '../base/translation.ts';

const strings = {
  'Page {label}': {
    fr: 'Page {label}',
    es: 'Página {label}',
    de: 'Seite {label}',
    ar: 'الصفحة {label}',
  },
  'capital {letter}': {
    fr: '{letter} majuscule',
    es: '{letter} mayúscula',
    de: 'großes {letter}',
    ar: 'حرف كبير {letter}',
  },
  character: {
    fr: 'caractère',
    es: 'carácter',
    de: 'Zeichen',
    ar: 'حرف',
  },
  heading: {
    fr: 'titre',
    es: 'título',
    de: 'Überschrift',
    ar: 'عنوان',
  },
  'heading level {level}': {
    fr: 'titre de niveau {level}',
    es: 'título de nivel {level}',
    de: 'Überschrift Ebene {level}',
    ar: 'عنوان من المستوى {level}',
  },
  highlight: {
    fr: 'surlignage',
    es: 'resaltado',
    de: 'Markierung',
    ar: 'تظليل',
  },
  'list {number}': {
    fr: 'liste {number}',
    es: 'lista {number}',
    de: 'Liste {number}',
    ar: 'القائمة {number}',
  },
  page: {
    fr: 'page',
    es: 'página',
    de: 'Seite',
    ar: 'صفحة',
  },
  paragraph: {
    fr: 'paragraphe',
    es: 'párrafo',
    de: 'Absatz',
    ar: 'فقرة',
  },
  phrase: {
    fr: 'phrase',
    es: 'frase',
    de: 'Phrase',
    ar: 'عبارة',
  },
  space: {
    fr: 'espace',
    es: 'espacio',
    de: 'Leerzeichen',
    ar: 'مسافة',
  },
  word: {
    fr: 'mot',
    es: 'palabra',
    de: 'Wort',
    ar: 'كلمة',
  },
  sentence: {
    fr: 'phrase entière',
    es: 'oración',
    de: 'Satz',
    ar: 'جملة',
  },
};

export const t = translator(strings);
