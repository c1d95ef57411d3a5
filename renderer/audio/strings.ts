import { translator } from '../base/translation.ts';

const strings = {
  'A voice of Windows reads at most three times as fast. The built-in voice, in Settings, goes faster.': {
    fr: 'Une voix de Windows lit au plus trois fois plus vite. La voix intégrée, dans les réglages, va plus vite.',
    es: 'Una voz de Windows lee como mucho al triple de velocidad. La voz integrada, en los ajustes, va más rápido.',
    de: 'Eine Stimme von Windows liest höchstens dreimal so schnell. Die eingebaute Stimme in den Einstellungen ist schneller.',
    ar: 'صوت Windows يقرأ بثلاثة أضعاف السرعة على الأكثر. الصوت المدمج في الإعدادات أسرع.',
  },
  'That recording cannot be played.': {
    fr: 'Impossible de lire cet enregistrement.',
    es: 'No se puede reproducir esa grabación.',
    de: 'Diese Aufnahme lässt sich nicht abspielen.',
    ar: 'تعذّر تشغيل ذلك التسجيل.',
  },
  'The sound may break up while the computer is busy, because Bellis cannot give it a larger buffer: {cause}':
    {
      fr: 'Le son risque d’être haché quand l’ordinateur est occupé, car Bellis ne peut pas lui donner un tampon plus grand : {cause}',
      es: 'El sonido puede entrecortarse cuando el equipo esté ocupado, porque Bellis no puede darle un búfer mayor: {cause}',
      de: 'Der Ton kann aussetzen, wenn der Computer ausgelastet ist, weil Bellis ihm keinen größeren Puffer geben kann: {cause}',
      ar: 'قد يتقطع الصوت حين ينشغل الحاسوب، لأن Bellis لا يستطيع منحه مخزنًا أكبر: {cause}',
    },
  'The voice {name} does not work. Press play to go on with another.': {
    fr: 'La voix {name} ne fonctionne pas. Appuyez sur lecture pour continuer avec une autre.',
    es: 'La voz {name} no funciona. Pulse reproducir para seguir con otra.',
    de: 'Die Stimme {name} funktioniert nicht. Mit Abspielen geht es mit einer anderen weiter.',
    ar: 'الصوت {name} لا يعمل. اضغط تشغيل للمتابعة بصوت آخر.',
  },
};

export const t = translator(strings);
