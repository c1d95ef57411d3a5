import { translator } from '../../base/translation.ts';

const strings = {
  'All keys are as they were at first.': {
    fr: 'Toutes les touches sont rétablies.',
    es: 'Se han restablecido todas las teclas.',
    de: 'Alle Tasten sind zurückgesetzt.',
    ar: 'عادت كل المفاتيح إلى أصلها.',
  },
  'Change the key': {
    fr: 'Changer la touche',
    es: 'Cambiar la tecla',
    de: 'Taste ändern',
    ar: 'تغيير المفتاح',
  },
  Commands: {
    fr: 'Commandes',
    es: 'Órdenes',
    de: 'Befehle',
    ar: 'الأوامر',
  },
  'Commands and keys': {
    fr: 'Commandes et touches',
    es: 'Órdenes y teclas',
    de: 'Befehle und Tasten',
    ar: 'الأوامر والمفاتيح',
  },
  'Commands and keys…': {
    fr: 'Commandes et touches…',
    es: 'Órdenes y teclas…',
    de: 'Befehle und Tasten…',
    ar: 'الأوامر والمفاتيح…',
  },
  'Describe keys': {
    fr: 'Décrire les touches',
    es: 'Describir las teclas',
    de: 'Tasten beschreiben',
    ar: 'وصف المفاتيح',
  },
  'Enter runs the command, and F2 changes its key. If your screen reader keeps one key, use another.': {
    fr: 'Entrée exécute la commande et F2 change sa touche. Si votre lecteur d’écran retient une touche, utilisez-en une autre.',
    es: 'Intro ejecuta la orden y F2 cambia su tecla. Si su lector de pantalla retiene una tecla, use otra.',
    de: 'Die Eingabetaste führt den Befehl aus, F2 ändert seine Taste. Fängt Ihr Screenreader eine Taste ab, nehmen Sie eine andere.',
    ar: 'Enter لتنفيذ الأمر، وF2 لتغيير مفتاحه. إن احتجز قارئ الشاشة مفتاحًا فاستخدم غيره.',
  },
  'Guide, or back to your book': {
    fr: 'Guide, ou retour à votre livre',
    es: 'Guía, o volver a su libro',
    de: 'Anleitung oder zurück zum Buch',
    ar: 'الدليل، أو العودة إلى كتابك',
  },
  'No command': {
    fr: 'Aucune commande',
    es: 'Ninguna orden',
    de: 'Kein Befehl',
    ar: 'لا يوجد أمر',
  },
  'No command matches.': {
    fr: 'Aucune commande ne correspond.',
    es: 'Ninguna orden coincide.',
    de: 'Kein Befehl passt.',
    ar: 'لا يوجد أمر مطابق.',
  },
  'Open the welcome book': {
    fr: 'Ouvrir le livre d’accueil',
    es: 'Abrir el libro de bienvenida',
    de: 'Willkommensbuch öffnen',
    ar: 'فتح كتاب الترحيب',
  },
  'Press any key to hear what it does. Esc ends this.': {
    fr: 'Appuyez sur une touche pour connaître son rôle. Échap pour terminer.',
    es: 'Pulse una tecla para saber qué hace. Esc para terminar.',
    de: 'Drücken Sie eine Taste, um ihre Funktion zu hören. Esc beendet das.',
    ar: 'اضغط أي مفتاح لتسمع وظيفته. اضغط Esc للإنهاء.',
  },
  'Press the new key': {
    fr: 'Appuyez sur la nouvelle touche',
    es: 'Pulse la nueva tecla',
    de: 'Neue Taste drücken',
    ar: 'اضغط المفتاح الجديد',
  },
  'Press the new key for {command}, or Esc to cancel.': {
    fr: 'Appuyez sur la nouvelle touche pour {command}, ou sur Échap pour annuler.',
    es: 'Pulse la nueva tecla para {command}, o Esc para cancelar.',
    de: 'Drücken Sie die neue Taste für {command} oder Esc zum Abbrechen.',
    ar: 'اضغط المفتاح الجديد للأمر {command}، أو Esc للإلغاء.',
  },
  'Restore all keys': {
    fr: 'Rétablir toutes les touches',
    es: 'Restablecer las teclas',
    de: 'Alle Tasten zurücksetzen',
    ar: 'استعادة كل المفاتيح',
  },
  Run: {
    fr: 'Exécuter',
    es: 'Ejecutar',
    de: 'Ausführen',
    ar: 'تنفيذ',
  },
  'Search for a command': {
    fr: 'Chercher une commande',
    es: 'Buscar una orden',
    de: 'Befehl suchen',
    ar: 'البحث عن أمر',
  },
  'The key is unchanged.': {
    fr: 'La touche est inchangée.',
    es: 'La tecla no ha cambiado.',
    de: 'Die Taste bleibt unverändert.',
    ar: 'لم يتغير المفتاح.',
  },
  'This is the guide. The play key reads it, and the help key goes back.': {
    fr: 'Voici le guide, en anglais. La touche de lecture le lit, et la touche d’aide ramène en arrière.',
    es: 'Esta es la guía, en inglés. La tecla de reproducción la lee y la de ayuda vuelve atrás.',
    de: 'Dies ist die Anleitung, auf Englisch. Die Wiedergabetaste liest sie vor, die Hilfetaste führt zurück.',
    ar: 'هذا هو الدليل بالإنجليزية. مفتاح التشغيل يقرؤه، ومفتاح المساعدة يعيدك.',
  },
  '{key} is needed for typing, or by the system. Use a function key, or a key with Ctrl or Alt.': {
    fr: '{key} sert à la saisie ou au système. Utilisez une touche de fonction, ou une touche avec Ctrl ou Alt.',
    es: '{key} hace falta para escribir o para el sistema. Use una tecla de función, o una tecla con Ctrl o Alt.',
    de: '{key} wird zum Schreiben oder vom System gebraucht. Nehmen Sie eine Funktionstaste oder eine Taste mit Strg oder Alt.',
    ar: 'المفتاح {key} لازم للكتابة أو للنظام. استخدم مفتاحًا وظيفيًا أو مفتاحًا مع Ctrl أو Alt.',
  },
  '{key} is now the key for {command}.': {
    fr: '{key} est désormais la touche de {command}.',
    es: '{key} es ahora la tecla de {command}.',
    de: '{key} ist jetzt die Taste für {command}.',
    ar: 'أصبح {key} مفتاح الأمر {command}.',
  },
  '{key} is the key for {command}. Press it again to take it, or press another.': {
    fr: '{key} est la touche de {command}. Appuyez de nouveau pour la prendre, ou choisissez-en une autre.',
    es: '{key} es la tecla de {command}. Púlsela otra vez para usarla, o pulse otra.',
    de: '{key} ist die Taste für {command}. Drücken Sie sie erneut, um sie zu übernehmen, oder eine andere.',
    ar: '{key} هو مفتاح الأمر {command}. اضغطه ثانيةً لأخذه، أو اضغط غيره.',
  },
};

export const t = translator(strings);
