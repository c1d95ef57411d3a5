import { translator } from '../../base/translation.ts';

const strings = {
  'Test this computer': {
    fr: 'Tester cet ordinateur',
    es: 'Probar este ordenador',
    de: 'Diesen Computer testen',
    ar: 'اختبار هذا الحاسوب',
  },
  'Test this computer…': {
    fr: 'Tester cet ordinateur…',
    es: 'Probar este ordenador…',
    de: 'Diesen Computer testen…',
    ar: 'اختبار هذا الحاسوب…',
  },
  'Everything works.': {
    fr: 'Tout fonctionne.',
    es: 'Todo funciona.',
    de: 'Alles funktioniert.',
    ar: 'كل شيء يعمل.',
  },
  '{count, plural, one {# test} other {# tests}} failed.': {
    fr: '{count, plural, one {# test a} other {# tests ont}} échoué.',
    es: '{count, plural, one {Ha fallado # prueba} other {Han fallado # pruebas}}.',
    de: '{count, plural, one {# Test ist} other {# Tests sind}} fehlgeschlagen.',
    ar: 'عدد الاختبارات التي أخفقت: {count}.',
  },
  Works: {
    fr: 'Fonctionne',
    es: 'Funciona',
    de: 'Funktioniert',
    ar: 'يعمل',
  },
  Failed: {
    fr: 'Échec',
    es: 'Ha fallado',
    de: 'Fehlgeschlagen',
    ar: 'أخفق',
  },
  'Testing…': {
    fr: 'Test en cours…',
    es: 'Probando…',
    de: 'Test läuft…',
    ar: 'جارٍ الاختبار…',
  },
  Tests: {
    fr: 'Tests',
    es: 'Pruebas',
    de: 'Tests',
    ar: 'الاختبارات',
  },
  'The report is copied.': {
    fr: 'Le rapport est copié.',
    es: 'Se ha copiado el informe.',
    de: 'Der Bericht ist kopiert.',
    ar: 'نُسخ التقرير.',
  },
  'Enter copies the report. It has nothing in it about you or your books.': {
    fr: 'Entrée copie le rapport. Il ne dit rien de vous ni de vos livres.',
    es: 'Intro copia el informe. No dice nada de usted ni de sus libros.',
    de: 'Die Eingabetaste kopiert den Bericht. Er enthält nichts über Sie oder Ihre Bücher.',
    ar: 'Enter لنسخ التقرير. ليس فيه شيء عنك أو عن كتبك.',
  },
  'Copy the report': {
    fr: 'Copier le rapport',
    es: 'Copiar el informe',
    de: 'Bericht kopieren',
    ar: 'نسخ التقرير',
  },
};

export const t = translator(strings);
