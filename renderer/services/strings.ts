import { translator, type WordingOf } from '../base/translation.ts';

const strings = {
  'Bellis keeps your place and marks, and tries again. You can also export the marks.': {
    fr: 'Bellis garde votre position et vos marques, et réessaie. Vous pouvez aussi exporter les marques.',
    es: 'Bellis conserva su posición y sus marcas, y lo reintenta. También puede exportar las marcas.',
    de: 'Bellis behält Ihre Stelle und Marken und versucht es erneut. Sie können die Marken auch exportieren.',
    ar: 'يحتفظ Bellis بموضعك وعلاماتك ويعيد المحاولة. يمكنك أيضًا تصدير العلامات.',
  },
  Book: {
    fr: 'Livre',
    es: 'Libro',
    de: 'Buch',
    ar: 'الكتاب',
  },
  'Bookmark file': {
    fr: 'Fichier de signets',
    es: 'Archivo de marcadores',
    de: 'Lesezeichendatei',
    ar: 'ملف إشارات مرجعية',
  },
  'Browse…': {
    fr: 'Parcourir…',
    es: 'Examinar…',
    de: 'Durchsuchen…',
    ar: 'استعراض…',
  },
  Discard: {
    fr: 'Abandonner',
    es: 'Descartar',
    de: 'Verwerfen',
    ar: 'تجاهل',
  },
  'Enter opens. Backspace goes up a folder.': {
    fr: 'Entrée ouvre. Retour arrière remonte d’un dossier.',
    es: 'Intro abre. Retroceso sube una carpeta.',
    de: 'Die Eingabetaste öffnet. Die Rücktaste geht einen Ordner höher.',
    ar: 'Enter للفتح، وBackspace للصعود إلى المجلد الأعلى.',
  },
  'Everything is saved now.': {
    fr: 'Tout est maintenant enregistré.',
    es: 'Ahora todo está guardado.',
    de: 'Jetzt ist alles gespeichert.',
    ar: 'كل شيء محفوظ الآن.',
  },
  Export: {
    fr: 'Exporter',
    es: 'Exportar',
    de: 'Exportieren',
    ar: 'تصدير',
  },
  File: {
    fr: 'Fichier',
    es: 'Archivo',
    de: 'Datei',
    ar: 'الملف',
  },
  'Go back to it': {
    fr: 'Y revenir',
    es: 'Volver a ella',
    de: 'Zurück zur Notiz',
    ar: 'العودة إليها',
  },
  Help: {
    fr: 'Aide',
    es: 'Ayuda',
    de: 'Hilfe',
    ar: 'المساعدة',
  },
  'In {folder}': {
    fr: 'Dans {folder}',
    es: 'En {folder}',
    de: 'In {folder}',
    ar: 'في {folder}',
  },
  Listen: {
    fr: 'Écoute',
    es: 'Escuchar',
    de: 'Hören',
    ar: 'الاستماع',
  },
  Move: {
    fr: 'Déplacement',
    es: 'Mover',
    de: 'Bewegen',
    ar: 'التنقل',
  },
  'One change cannot be saved.': {
    fr: 'Une modification ne peut pas être enregistrée.',
    es: 'Un cambio no se puede guardar.',
    de: 'Eine Änderung kann nicht gespeichert werden.',
    ar: 'يتعذر حفظ تغيير واحد.',
  },
  'Save your note?': {
    fr: 'Enregistrer votre note ?',
    es: '¿Guardar su nota?',
    de: 'Ihre Notiz speichern?',
    ar: 'هل تحفظ ملاحظتك؟',
  },
  'Talking book': {
    fr: 'Livre audio',
    es: 'Libro hablado',
    de: 'Hörbuch',
    ar: 'كتاب ناطق',
  },
  'Up one folder': {
    fr: 'Dossier parent',
    es: 'Subir una carpeta',
    de: 'Einen Ordner höher',
    ar: 'المجلد الأعلى',
  },
  View: {
    fr: 'Affichage',
    es: 'Ver',
    de: 'Ansicht',
    ar: 'العرض',
  },
  'What you have typed or recorded is not saved yet.': {
    fr: 'Ce que vous avez saisi ou enregistré n’est pas encore sauvegardé.',
    es: 'Lo que ha escrito o grabado aún no está guardado.',
    de: 'Was Sie getippt oder aufgenommen haben, ist noch nicht gespeichert.',
    ar: 'ما كتبته أو سجلته لم يُحفظ بعد.',
  },
  'this folder': {
    fr: 'ce dossier',
    es: 'esta carpeta',
    de: 'diesem Ordner',
    ar: 'هذا المجلد',
  },
  '{file} is there already. Export again to replace it, or give another name.': {
    fr: '{file} existe déjà. Exportez de nouveau pour le remplacer, ou donnez un autre nom.',
    es: '{file} ya existe. Exporte otra vez para reemplazarlo, o indique otro nombre.',
    de: '{file} gibt es schon. Exportieren Sie zum Ersetzen erneut, oder wählen Sie einen anderen Namen.',
    ar: '{file} موجود بالفعل. صدّر ثانيةً لاستبداله، أو اختر اسمًا آخر.',
  },
  '{name}: off.': {
    fr: '{name} : désactivé.',
    es: '{name}: desactivado.',
    de: '{name}: aus.',
    ar: '{name}: معطّل.',
  },
  '{name}: on.': {
    fr: '{name} : activé.',
    es: '{name}: activado.',
    de: '{name}: ein.',
    ar: '{name}: مفعّل.',
  },
  Places: {
    fr: 'Emplacements',
    es: 'Lugares',
    de: 'Orte',
    ar: 'الأماكن',
  },
  Downloads: {
    fr: 'Téléchargements',
    es: 'Descargas',
    de: 'Downloads',
    ar: 'التنزيلات',
  },
  Documents: {
    fr: 'Documents',
    es: 'Documentos',
    de: 'Dokumente',
    ar: 'المستندات',
  },
  Desktop: {
    fr: 'Bureau',
    es: 'Escritorio',
    de: 'Desktop',
    ar: 'سطح المكتب',
  },
  'Home folder': {
    fr: 'Dossier personnel',
    es: 'Carpeta personal',
    de: 'Persönlicher Ordner',
    ar: 'المجلد الشخصي',
  },
  'Disc or stick': {
    fr: 'Disque ou clé',
    es: 'Disco o memoria USB',
    de: 'CD oder Stick',
    ar: 'قرص أو ذاكرة USB',
  },
  'Recent folder': {
    fr: 'Dossier récent',
    es: 'Carpeta reciente',
    de: 'Zuletzt benutzter Ordner',
    ar: 'مجلد حديث',
  },
  Drive: {
    fr: 'Lecteur',
    es: 'Unidad',
    de: 'Laufwerk',
    ar: 'محرك أقراص',
  },
};

export const t = translator(strings);
export type Wording = WordingOf<typeof strings>;
