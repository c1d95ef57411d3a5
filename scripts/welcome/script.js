/** The words of the welcome book. A paragraph is a list of sentences, and each chapter is a page. */

export const TITLE = 'Welcome to Bellis';
export const AUTHOR = 'The Bellis project';

/** @type {{ heading: string, paragraphs: string[][] }[]} */
export const CHAPTERS = [
  {
    heading: 'Play and pause',
    paragraphs: [
      [
        'Press Space to play this book, and press it again to pause.',
        'Bellis plays talking books, and highlights each phrase as it is read.',
      ],
      [
        'A screen reader may keep Space and the arrow keys for itself.',
        'So each command also has a key that is meant to get through.',
        'For play and pause, that is Ctrl+2.',
        'On a Mac, use Command wherever this book says Control.',
      ],
    ],
  },
  {
    heading: 'Moving around',
    paragraphs: [
      [
        'The Right arrow goes to the next phrase, and the Left arrow goes back.',
        'Ctrl+3 and Ctrl+1 do the same.',
        'Try them now.',
      ],
      [
        'The Down arrow goes to the next heading, and the Up arrow goes back.',
        'Ctrl+6 and Ctrl+4 do the same.',
      ],
      ['Ctrl+9 goes to the next page, and Ctrl+7 goes back.', 'Ctrl+G asks for a page to go to.'],
      ['Ctrl+I tells you where you are.', 'F9 makes the reading faster, and Shift+F9 makes it slower.'],
    ],
  },
  {
    heading: 'The window',
    paragraphs: [
      [
        'The window has menus, a list of contents, the text, and the player controls.',
        'F6 moves from one to the next.',
      ],
      [
        'In the contents, choose a heading with the arrow keys, and press Enter to hear it.',
        'You can also click any sentence to read from there.',
      ],
      [
        'F7 makes Bellis speak its menus and messages.',
        'Ctrl+F finds words, and Ctrl+Shift+B changes the text and its colours.',
      ],
    ],
  },
  {
    heading: 'Your own books',
    paragraphs: [
      [
        'Press Ctrl+O to open a book.',
        'Choose a disc or a folder in the list, then the book, and press Enter on each.',
      ],
      ['Bellis remembers your place in every book.', 'Ctrl+D adds a bookmark, and Ctrl+B lists them.'],
      ['F1 opens the guide, and Shift+F1 lists all the keys.', 'Enjoy your reading.'],
    ],
  },
];
