import { translator, type WordingOf } from '../../base/translation.ts';

const strings = {
  'All structures': {
    fr: 'Toutes les structures',
    es: 'Todas las estructuras',
    de: 'Alle Strukturen',
    ar: 'كل البنى',
  },
  Annotations: {
    fr: 'Annotations',
    es: 'Anotaciones',
    de: 'Erläuterungen',
    ar: 'التعليقات',
  },
  'Hear the name: {name}': {
    fr: 'Écouter le nom : {name}',
    es: 'Escuchar el nombre: {name}',
    de: 'Namen anhören: {name}',
    ar: 'سماع الاسم: {name}',
  },
  'Leave the table, list, note or sidebar': {
    fr: 'Quitter le tableau, la liste, la note ou l’encadré',
    es: 'Salir de la tabla, lista, nota o recuadro',
    de: 'Tabelle, Liste, Anmerkung oder Kasten verlassen',
    ar: 'الخروج من الجدول أو القائمة أو الحاشية أو النص الجانبي',
  },
  'Line numbers': {
    fr: 'Numéros de ligne',
    es: 'Números de línea',
    de: 'Zeilennummern',
    ar: 'أرقام الأسطر',
  },
  'Next column, or inner list': {
    fr: 'Colonne suivante ou sous-liste',
    es: 'Columna siguiente o lista interior',
    de: 'Nächste Spalte oder innere Liste',
    ar: 'العمود التالي أو القائمة الداخلية',
  },
  'Next row or list item': {
    fr: 'Ligne ou élément suivant',
    es: 'Fila o elemento siguiente',
    de: 'Nächste Zeile oder nächster Listenpunkt',
    ar: 'الصف أو العنصر التالي',
  },
  'Note references': {
    fr: 'Appels de note',
    es: 'Llamadas de nota',
    de: 'Anmerkungsverweise',
    ar: 'إحالات الحواشي',
  },
  Notes: {
    fr: 'Notes',
    es: 'Notas',
    de: 'Anmerkungen',
    ar: 'الحواشي',
  },
  'Page numbers': {
    fr: 'Numéros de page',
    es: 'Números de página',
    de: 'Seitenzahlen',
    ar: 'أرقام الصفحات',
  },
  'Previous column, or outer list': {
    fr: 'Colonne précédente ou liste englobante',
    es: 'Columna anterior o lista exterior',
    de: 'Vorige Spalte oder äußere Liste',
    ar: 'العمود السابق أو القائمة الخارجية',
  },
  'Previous row or list item': {
    fr: 'Ligne ou élément précédent',
    es: 'Fila o elemento anterior',
    de: 'Vorige Zeile oder voriger Listenpunkt',
    ar: 'الصف أو العنصر السابق',
  },
  'Producer’s notes': {
    fr: 'Notes du producteur',
    es: 'Notas del productor',
    de: 'Hinweise des Herstellers',
    ar: 'ملاحظات المنتج',
  },
  'Read these as they come': {
    fr: 'Lire ces éléments au fil du texte',
    es: 'Leer estos elementos cuando aparezcan',
    de: 'Diese Elemente mitlesen',
    ar: 'قراءة هذه العناصر عند ورودها',
  },
  'Read: {name}': {
    fr: 'Lire : {name}',
    es: 'Leer: {name}',
    de: 'Lesen: {name}',
    ar: 'قراءة: {name}',
  },
  'Settings that the producer advises against changing': {
    fr: 'Réglages que le producteur déconseille de changer',
    es: 'Ajustes que el productor desaconseja cambiar',
    de: 'Einstellungen, von deren Änderung der Hersteller abrät',
    ar: 'إعدادات ينصح المنتج بعدم تغييرها',
  },
  Sidebars: {
    fr: 'Encadrés',
    es: 'Recuadros',
    de: 'Kästen',
    ar: 'النصوص الجانبية',
  },
  'The escape key leaves': {
    fr: 'La touche Échap quitte',
    es: 'La tecla Esc sale de',
    de: 'Die Esc-Taste verlässt',
    ar: 'مفتاح Esc يخرج من',
  },
  'The innermost structure': {
    fr: 'La structure la plus intérieure',
    es: 'La estructura más interna',
    de: 'Die innerste Struktur',
    ar: 'أعمق بنية',
  },
  'This book has nothing that can be skipped.': {
    fr: 'Ce livre n’a rien qui puisse être sauté.',
    es: 'Este libro no tiene nada que se pueda omitir.',
    de: 'In diesem Buch lässt sich nichts überspringen.',
    ar: 'ليس في هذا الكتاب ما يمكن تخطيه.',
  },
  'What to read or skip': {
    fr: 'Éléments à lire ou à sauter',
    es: 'Qué leer u omitir',
    de: 'Lesen oder überspringen',
    ar: 'ما يُقرأ وما يُتخطى',
  },
  'What to read or skip…': {
    fr: 'Éléments à lire ou à sauter…',
    es: 'Qué leer u omitir…',
    de: 'Lesen oder überspringen…',
    ar: 'ما يُقرأ وما يُتخطى…',
  },
  '{name}: read.': {
    fr: '{name} : lecture.',
    es: '{name}: se lee.',
    de: '{name}: wird gelesen.',
    ar: '{name}: يُقرأ.',
  },
  '{name}: skipped.': {
    fr: '{name} : saut.',
    es: '{name}: se omite.',
    de: '{name}: wird übersprungen.',
    ar: '{name}: يُتخطى.',
  },
};

export const t = translator(strings);
export type Wording = WordingOf<typeof strings>;
