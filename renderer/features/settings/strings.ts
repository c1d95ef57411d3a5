import { translator } from '../../base/translation.ts';

const strings = {
  'Built-in (eSpeak NG)': {
    fr: 'Intégrée (eSpeak NG)',
    es: 'Integrada (eSpeak NG)',
    de: 'Eingebaut (eSpeak NG)',
    ar: 'المدمج (eSpeak NG)',
  },
  Language: {
    fr: 'Langue',
    es: 'Idioma',
    de: 'Sprache',
    ar: 'اللغة',
  },
  Listening: {
    fr: 'Écoute',
    es: 'Escucha',
    de: 'Hören',
    ar: 'الاستماع',
  },
  Settings: {
    fr: 'Réglages',
    es: 'Ajustes',
    de: 'Einstellungen',
    ar: 'الإعدادات',
  },
  'Settings…': {
    fr: 'Réglages…',
    es: 'Ajustes…',
    de: 'Einstellungen…',
    ar: 'الإعدادات…',
  },
  'Speech and language': {
    fr: 'Parole et langue',
    es: 'Voz e idioma',
    de: 'Stimme und Sprache',
    ar: 'النطق واللغة',
  },
  'The best for each language': {
    fr: 'La meilleure pour chaque langue',
    es: 'La mejor para cada idioma',
    de: 'Die beste für jede Sprache',
    ar: 'الأفضل لكل لغة',
  },
  Voice: {
    fr: 'Voix',
    es: 'Voz',
    de: 'Stimme',
    ar: 'الصوت',
  },
  'Kind of built-in voice': {
    fr: 'Type de voix intégrée',
    es: 'Tipo de voz integrada',
    de: 'Art der eingebauten Stimme',
    ar: 'نوع الصوت المدمج',
  },
  'Pitch of the built-in voice': {
    fr: 'Hauteur de la voix intégrée',
    es: 'Tono de la voz integrada',
    de: 'Tonhöhe der eingebauten Stimme',
    ar: 'حدة الصوت المدمج',
  },
  Usual: {
    fr: 'Habituelle',
    es: 'Habitual',
    de: 'Üblich',
    ar: 'المعتاد',
  },
  'Male {number}': {
    fr: 'Masculine {number}',
    es: 'Masculina {number}',
    de: 'Männlich {number}',
    ar: 'رجل {number}',
  },
  'Female {number}': {
    fr: 'Féminine {number}',
    es: 'Femenina {number}',
    de: 'Weiblich {number}',
    ar: 'امرأة {number}',
  },
  'Crisp {number}': {
    fr: 'Nette {number}',
    es: 'Nítida {number}',
    de: 'Klar {number}',
    ar: 'واضح {number}',
  },
  'Your pronunciations, one to a line: the word, an equals sign, and how to say it': {
    fr: 'Vos prononciations, une par ligne : le mot, un signe égal et la façon de le dire',
    es: 'Sus pronunciaciones, una por línea: la palabra, un signo igual y cómo decirla',
    de: 'Ihre Aussprachen, eine je Zeile: das Wort, ein Gleichheitszeichen und wie es zu sagen ist',
    ar: 'طرق نطقك، واحدة في كل سطر: الكلمة ثم علامة يساوي ثم كيفية نطقها',
  },
};

export const t = translator(strings);
