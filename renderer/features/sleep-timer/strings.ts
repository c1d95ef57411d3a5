import { translator } from '../../base/translation.ts';

const strings = {
  'At the end of this section': {
    fr: 'À la fin de cette section',
    es: 'Al final de esta sección',
    de: 'Am Ende dieses Abschnitts',
    ar: 'عند نهاية هذا القسم',
  },
  'Fade out and pause': {
    fr: 'Baisser le son et mettre en pause',
    es: 'Atenuar y pausar',
    de: 'Ausblenden und anhalten',
    ar: 'خفض الصوت تدريجيًا ثم التوقف',
  },
  'No sleep timer': {
    fr: 'Pas de minuterie',
    es: 'Sin temporizador',
    de: 'Kein Einschlaftimer',
    ar: 'بلا مؤقت نوم',
  },
  'Sleep at the end of this section': {
    fr: 'Veille à la fin de cette section',
    es: 'Apagado al final de esta sección',
    de: 'Schluss am Ende dieses Abschnitts',
    ar: 'النوم عند نهاية هذا القسم',
  },
  'Sleep in {time}': {
    fr: 'Veille dans {time}',
    es: 'Apagado en {time}',
    de: 'Schluss in {time}',
    ar: 'النوم بعد {time}',
  },
  'Sleep timer': {
    fr: 'Minuterie de veille',
    es: 'Temporizador de apagado',
    de: 'Einschlaftimer',
    ar: 'مؤقت النوم',
  },
  'Sleep timer…': {
    fr: 'Minuterie de veille…',
    es: 'Temporizador de apagado…',
    de: 'Einschlaftimer…',
    ar: 'مؤقت النوم…',
  },
};

export const t = translator(strings);
