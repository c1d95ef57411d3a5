import { translator } from '../../base/translation.ts';

const strings = {
  Contents: {
    fr: 'Sommaire',
    es: 'Índice',
    de: 'Inhalt',
    ar: 'المحتويات',
  },
  'The contents are hidden.': {
    fr: 'Le sommaire est masqué.',
    es: 'El índice está oculto.',
    de: 'Der Inhalt ist ausgeblendet.',
    ar: 'المحتويات مخفية.',
  },
  'Heading {number}': {
    fr: 'Titre {number}',
    es: 'Título {number}',
    de: 'Überschrift {number}',
    ar: 'العنوان {number}',
  },
  'Show or hide the contents': {
    fr: 'Afficher ou masquer le sommaire',
    es: 'Mostrar u ocultar el índice',
    de: 'Inhalt ein- oder ausblenden',
    ar: 'إظهار المحتويات أو إخفاؤها',
  },
  'This book has no headings.': {
    fr: 'Ce livre n’a pas de titres.',
    es: 'Este libro no tiene títulos.',
    de: 'Dieses Buch hat keine Überschriften.',
    ar: 'ليس في هذا الكتاب عناوين.',
  },
};

export const t = translator(strings);
