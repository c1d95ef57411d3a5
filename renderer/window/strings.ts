import { translator, type WordingOf } from '../base/translation.ts';

const strings = {
  'If Orca is in browse mode, press the Orca key and A before you type.': {
    fr: 'Si Orca est en mode navigation, appuyez sur la touche Orca et A avant d’écrire.',
    es: 'Si Orca está en modo de navegación, pulse la tecla Orca y A antes de escribir.',
    de: 'Wenn Orca im Lesemodus ist, drücken Sie vor dem Tippen die Orca-Taste und A.',
    ar: 'إذا كان Orca في وضع التصفح، فاضغط مفتاح Orca مع A قبل الكتابة.',
  },
  'Close without saving?': {
    fr: 'Fermer sans enregistrer ?',
    es: '¿Cerrar sin guardar?',
    de: 'Ohne Speichern schließen?',
    ar: 'هل تغلق من دون حفظ؟',
  },
  Dismiss: {
    fr: 'Ignorer',
    es: 'Descartar',
    de: 'Ausblenden',
    ar: 'تجاهل',
  },
  'Keep Bellis open': {
    fr: 'Laisser Bellis ouvert',
    es: 'Dejar Bellis abierto',
    de: 'Bellis geöffnet lassen',
    ar: 'إبقاء Bellis مفتوحًا',
  },
  Messages: {
    fr: 'Messages',
    es: 'Mensajes',
    de: 'Meldungen',
    ar: 'الرسائل',
  },
  'Next pane': {
    fr: 'Volet suivant',
    es: 'Panel siguiente',
    de: 'Nächster Bereich',
    ar: 'الجزء التالي',
  },
  'Opening…': {
    fr: 'Ouverture…',
    es: 'Abriendo…',
    de: 'Wird geöffnet…',
    ar: 'جارٍ الفتح…',
  },
  Playing: {
    fr: 'Lecture',
    es: 'Reproduciendo',
    de: 'Wiedergabe',
    ar: 'قيد التشغيل',
  },
  'Previous pane': {
    fr: 'Volet précédent',
    es: 'Panel anterior',
    de: 'Voriger Bereich',
    ar: 'الجزء السابق',
  },
  'Some of your changes are not saved, and closing Bellis would lose them.': {
    fr: 'Certaines de vos modifications ne sont pas enregistrées, et fermer Bellis les ferait perdre.',
    es: 'Algunos de sus cambios no están guardados, y se perderían al cerrar Bellis.',
    de: 'Einige Ihrer Änderungen sind nicht gespeichert und gingen beim Schließen von Bellis verloren.',
    ar: 'بعض تغييراتك غير محفوظة، وستضيع إن أغلقت Bellis.',
  },
  Waiting: {
    fr: 'En attente',
    es: 'En espera',
    de: 'Wartet',
    ar: 'في الانتظار',
  },
};

export const t = translator(strings);
export type Wording = WordingOf<typeof strings>;
