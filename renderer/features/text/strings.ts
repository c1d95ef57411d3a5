import { translator, type WordingOf } from '../../base/translation.ts';

const strings = {
  'A picture with no description': {
    fr: 'Une image sans description',
    es: 'Una imagen sin descripción',
    de: 'Ein Bild ohne Beschreibung',
    ar: 'صورة بلا وصف',
  },
  Braille: {
    fr: 'Braille',
    es: 'Braille',
    de: 'Braille',
    ar: 'برايل',
  },
  'Enlarge the picture': {
    fr: 'Agrandir l’image',
    es: 'Ampliar la imagen',
    de: 'Bild vergrößern',
    ar: 'تكبير الصورة',
  },
  'Enlarge the picture…': {
    fr: 'Agrandir l’image…',
    es: 'Ampliar la imagen…',
    de: 'Bild vergrößern…',
    ar: 'تكبير الصورة…',
  },
  'Enlarged picture': {
    fr: 'Image agrandie',
    es: 'Imagen ampliada',
    de: 'Vergrößertes Bild',
    ar: 'صورة مكبّرة',
  },
  'Large print': {
    fr: 'Gros caractères',
    es: 'Letra grande',
    de: 'Großdruck',
    ar: 'الطباعة المكبّرة',
  },
  Larger: {
    fr: 'Agrandir',
    es: 'Ampliar',
    de: 'Größer',
    ar: 'تكبير',
  },
  'Leave them out': {
    fr: 'Les ignorer',
    es: 'Omitirlos',
    de: 'Weglassen',
    ar: 'تجاهلها',
  },
  Picture: {
    fr: 'Image',
    es: 'Imagen',
    de: 'Bild',
    ar: 'صورة',
  },
  'Plus and minus zoom. The arrow keys scroll.': {
    fr: 'Plus et moins zooment. Les flèches font défiler.',
    es: 'Más y menos amplían y reducen. Las flechas desplazan.',
    de: 'Plus und Minus zoomen. Die Pfeiltasten verschieben.',
    ar: 'زائد وناقص للتكبير والتصغير، والأسهم للتمرير.',
  },
  Print: {
    fr: 'L’imprimé',
    es: 'Impresión',
    de: 'Normaldruck',
    ar: 'الطباعة العادية',
  },
  'Read from the cursor or selection': {
    fr: 'Lire depuis le curseur ou la sélection',
    es: 'Leer desde el cursor o la selección',
    de: 'Ab Cursor oder Auswahl lesen',
    ar: 'القراءة من المؤشر أو التحديد',
  },
  'Return to the current phrase': {
    fr: 'Revenir à la phrase en cours',
    es: 'Volver a la frase actual',
    de: 'Zur aktuellen Phrase zurück',
    ar: 'العودة إلى العبارة الحالية',
  },
  'Show the text after this': {
    fr: 'Afficher le texte suivant',
    es: 'Mostrar el texto siguiente',
    de: 'Text danach anzeigen',
    ar: 'عرض النص التالي',
  },
  'Show the text before this': {
    fr: 'Afficher le texte précédent',
    es: 'Mostrar el texto anterior',
    de: 'Text davor anzeigen',
    ar: 'عرض النص السابق',
  },
  'Show the text meant for': {
    fr: 'Afficher le texte destiné à',
    es: 'Mostrar el texto destinado a',
    de: 'Text anzeigen für',
    ar: 'عرض النص المعدّ لأجل',
  },
  Smaller: {
    fr: 'Réduire',
    es: 'Reducir',
    de: 'Kleiner',
    ar: 'تصغير',
  },
  'The book’s own styles': {
    fr: 'Styles propres au livre',
    es: 'Estilos propios del libro',
    de: 'Eigene Formate des Buches',
    ar: 'أنماط الكتاب الخاصة',
  },
  'There is no picture here.': {
    fr: 'Il n’y a pas d’image ici.',
    es: 'Aquí no hay ninguna imagen.',
    de: 'Hier ist kein Bild.',
    ar: 'لا توجد صورة هنا.',
  },
  'Use all but colours and fonts': {
    fr: 'Tout sauf les couleurs et les polices',
    es: 'Todo salvo colores y fuentes',
    de: 'Alles außer Farben und Schriften',
    ar: 'الكل عدا الألوان والخطوط',
  },
  'Use them': {
    fr: 'Les utiliser',
    es: 'Usarlos',
    de: 'Verwenden',
    ar: 'استخدامها',
  },
  '{cause} Its text cannot be shown.': {
    fr: '{cause} Son texte ne peut pas être affiché.',
    es: '{cause} No se puede mostrar su texto.',
    de: '{cause} Der Text kann nicht angezeigt werden.',
    ar: '{cause} لا يمكن عرض نصه.',
  },
  'Highlight the narrator’s word': {
    fr: 'Surligner le mot du narrateur',
    es: 'Resaltar la palabra del narrador',
    de: 'Das Wort des Sprechers hervorheben',
    ar: 'تمييز كلمة الراوي',
  },
};

export const t = translator(strings);
export type Wording = WordingOf<typeof strings>;
