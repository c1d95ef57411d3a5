import { translator } from '../../base/translation.ts';

const strings = {
  'Add a recording to this book…': {
    fr: 'Ajouter un enregistrement à ce livre…',
    es: 'Añadir una grabación a este libro…',
    de: 'Diesem Buch eine Aufnahme hinzufügen…',
    ar: 'إضافة تسجيل إلى هذا الكتاب…',
  },
  'Add a recording to this book': {
    fr: 'Ajouter un enregistrement à ce livre',
    es: 'Añadir una grabación a este libro',
    de: 'Diesem Buch eine Aufnahme hinzufügen',
    ar: 'إضافة تسجيل إلى هذا الكتاب',
  },
  'Audio file or folder': {
    fr: 'Fichier audio ou dossier',
    es: 'Archivo de audio o carpeta',
    de: 'Audiodatei oder Ordner',
    ar: 'ملف صوتي أو مجلد',
  },
  Add: {
    fr: 'Ajouter',
    es: 'Añadir',
    de: 'Hinzufügen',
    ar: 'إضافة',
  },
  'Adding the recording… {percent}%': {
    fr: 'Ajout de l’enregistrement… {percent} %',
    es: 'Añadiendo la grabación… {percent} %',
    de: 'Aufnahme wird hinzugefügt… {percent} %',
    ar: 'جارٍ إضافة التسجيل… {percent}٪',
  },
  'Adding the recording. Use the same command to hear how far it is.': {
    fr: 'Ajout de l’enregistrement. Utilisez la même commande pour savoir où il en est.',
    es: 'Añadiendo la grabación. Use la misma orden para saber cómo va.',
    de: 'Die Aufnahme wird hinzugefügt. Derselbe Befehl sagt, wie weit es ist.',
    ar: 'جارٍ إضافة التسجيل. استخدم الأمر نفسه لمعرفة مدى التقدم.',
  },
  'Bellis is unsure of the timing here.': {
    fr: 'Bellis n’est pas sûr de la synchronisation ici.',
    es: 'Bellis no está seguro de la sincronización aquí.',
    de: 'Bellis ist sich der Zeiten hier nicht sicher.',
    ar: 'Bellis غير متأكد من التوقيت هنا.',
  },
  'The narrator does not read this.': {
    fr: 'Le narrateur ne lit pas ceci.',
    es: 'El narrador no lee esto.',
    de: 'Der Sprecher liest dies nicht.',
    ar: 'الراوي لا يقرأ هذا.',
  },
  'This speech is not in the text.': {
    fr: 'Ces paroles ne sont pas dans le texte.',
    es: 'Estas palabras no están en el texto.',
    de: 'Das Gesprochene steht nicht im Text.',
    ar: 'هذا الكلام ليس في النص.',
  },
  'The recording was not added. Nothing was written.': {
    fr: 'L’enregistrement n’a pas été ajouté. Rien n’a été écrit.',
    es: 'No se añadió la grabación. No se escribió nada.',
    de: 'Die Aufnahme wurde nicht hinzugefügt. Nichts wurde geschrieben.',
    ar: 'لم يُضف التسجيل. لم يُكتب شيء.',
  },
  'The narrated book is on the bookshelf. Bookmarks at places to listen to: {count}.': {
    fr: 'Le livre narré est dans la bibliothèque. Signets aux endroits à écouter : {count}.',
    es: 'El libro narrado está en la estantería. Marcadores en los lugares que conviene escuchar: {count}.',
    de: 'Das gesprochene Buch steht im Bücherregal. Lesezeichen an Stellen zum Nachhören: {count}.',
    ar: 'الكتاب المسرود على رف الكتب. عدد العلامات عند المواضع التي ينبغي سماعها: {count}.',
  },
  'Go on': {
    fr: 'Continuer',
    es: 'Continuar',
    de: 'Weitermachen',
    ar: 'متابعة',
  },
  'Stop adding the recording': {
    fr: 'Arrêter l’ajout de l’enregistrement',
    es: 'Dejar de añadir la grabación',
    de: 'Hinzufügen der Aufnahme beenden',
    ar: 'إيقاف إضافة التسجيل',
  },
  'If you stop, nothing is written.': {
    fr: 'Si vous arrêtez, rien n’est écrit.',
    es: 'Si se detiene, no se escribe nada.',
    de: 'Wenn Sie beenden, wird nichts geschrieben.',
    ar: 'إذا توقفت فلن يُكتب شيء.',
  },
  'Open a book with text first.': {
    fr: 'Ouvrez d’abord un livre avec du texte.',
    es: 'Abra primero un libro con texto.',
    de: 'Öffnen Sie zuerst ein Buch mit Text.',
    ar: 'افتح أولاً كتاباً فيه نص.',
  },
};

export const t = translator(strings);
