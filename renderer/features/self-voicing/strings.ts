import { translator, type WordingOf } from '../../base/translation.ts';

const strings = {
  'Speak menus and messages': {
    fr: 'Énoncer les menus et les messages',
    es: 'Leer en voz alta menús y mensajes',
    de: 'Menüs und Meldungen sprechen',
    ar: 'نطق القوائم والرسائل',
  },
  'To make Bellis speak its menus and messages, press F7.': {
    fr: 'Pour que Bellis énonce ses menus et ses messages, appuyez sur F7.',
    es: 'Para que Bellis lea en voz alta sus menús y mensajes, pulse F7.',
    de: 'Damit Bellis Menüs und Meldungen spricht, drücken Sie F7.',
    ar: 'لينطق Bellis قوائمه ورسائله، اضغط F7.',
  },
  button: {
    fr: 'bouton',
    es: 'botón',
    de: 'Schalter',
    ar: 'زر',
  },
  'check box': {
    fr: 'case à cocher',
    es: 'casilla',
    de: 'Kontrollkästchen',
    ar: 'مربع اختيار',
  },
  choice: {
    fr: 'liste de choix',
    es: 'lista desplegable',
    de: 'Auswahl',
    ar: 'قائمة اختيار',
  },
  collapsed: {
    fr: 'réduit',
    es: 'contraído',
    de: 'eingeklappt',
    ar: 'مطوي',
  },
  expanded: {
    fr: 'développé',
    es: 'expandido',
    de: 'ausgeklappt',
    ar: 'موسّع',
  },
  link: {
    fr: 'lien',
    es: 'enlace',
    de: 'Link',
    ar: 'رابط',
  },
  menu: {
    fr: 'menu',
    es: 'menú',
    de: 'Menü',
    ar: 'قائمة أوامر',
  },
  off: {
    fr: 'désactivé',
    es: 'desactivado',
    de: 'aus',
    ar: 'معطّل',
  },
  on: {
    fr: 'activé',
    es: 'activado',
    de: 'ein',
    ar: 'مفعّل',
  },
  slider: {
    fr: 'curseur',
    es: 'deslizador',
    de: 'Schieberegler',
    ar: 'شريط تمرير',
  },
  'text field': {
    fr: 'champ de texte',
    es: 'campo de texto',
    de: 'Textfeld',
    ar: 'حقل نص',
  },
  '{text} deleted': {
    fr: '{text} effacé',
    es: '{text} borrado',
    de: '{text} gelöscht',
    ar: 'حُذف {text}',
  },
};

export const t = translator(strings);
export type Wording = WordingOf<typeof strings>;
