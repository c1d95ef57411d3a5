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
};

export const t = translator(strings);
