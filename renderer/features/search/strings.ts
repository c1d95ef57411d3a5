import { translator } from '../../base/translation.ts';

const strings = {
  'Enter reads from there. Afterwards, F3 goes to the next result.': {
    fr: 'Entrée lit à partir de là. Ensuite, F3 passe au résultat suivant.',
    es: 'Intro lee desde allí. Después, F3 pasa al resultado siguiente.',
    de: 'Die Eingabetaste liest ab dort. Danach geht F3 zum nächsten Treffer.',
    ar: 'Enter للقراءة من هناك، ثم F3 للنتيجة التالية.',
  },
  Find: {
    fr: 'Rechercher',
    es: 'Buscar',
    de: 'Suchen',
    ar: 'بحث',
  },
  'Find…': {
    fr: 'Rechercher…',
    es: 'Buscar…',
    de: 'Suchen…',
    ar: 'بحث…',
  },
  'Next result': {
    fr: 'Résultat suivant',
    es: 'Resultado siguiente',
    de: 'Nächster Treffer',
    ar: 'النتيجة التالية',
  },
  'Previous result': {
    fr: 'Résultat précédent',
    es: 'Resultado anterior',
    de: 'Voriger Treffer',
    ar: 'النتيجة السابقة',
  },
  'The first {count} results': {
    fr: 'Les {count} premiers résultats',
    es: 'Los primeros {count} resultados',
    de: 'Die ersten {count} Treffer',
    ar: 'أول {count} نتيجة',
  },
  'Type the words to find.': {
    fr: 'Saisissez les mots à rechercher.',
    es: 'Escriba las palabras que buscar.',
    de: 'Geben Sie die gesuchten Wörter ein.',
    ar: 'اكتب الكلمات المطلوبة.',
  },
  'Words to find': {
    fr: 'Mots à rechercher',
    es: 'Palabras que buscar',
    de: 'Gesuchte Wörter',
    ar: 'الكلمات المطلوبة',
  },
  'Words to find in the headings and labels': {
    fr: 'Mots à rechercher dans les titres et les libellés',
    es: 'Palabras que buscar en títulos y etiquetas',
    de: 'Gesuchte Wörter in Überschriften und Einträgen',
    ar: 'الكلمات المطلوبة في العناوين والتسميات',
  },
  '{query} is not in this book.': {
    fr: '{query} ne figure pas dans ce livre.',
    es: '{query} no aparece en este libro.',
    de: '{query} kommt in diesem Buch nicht vor.',
    ar: '{query} غير موجود في هذا الكتاب.',
  },
};

export const t = translator(strings);
