import { epub, xhtml } from './epub.ts';
import { changed } from './sound-books.ts';

export interface Design {
  body: string;
  css?: string;
  /** It is one page of fixed layout, 900 by 700. */
  isFixed?: boolean;
  activeClass?: string;
}

/** An EPUB of one document and no sound, whose phrases are the elements with these ids, in this order. */
export function overlaidEpub({ body, css = '', isFixed, activeClass }: Design, ids: string[]) {
  const viewport = isFixed ? '<meta name="viewport" content="width=900, height=700"/>' : '';
  const text = xhtml(body).replace('</head>', `${viewport}<style>${css}</style></head>`);
  const pars = ids.map((id) => `<par id="${id}"><text src="a.xhtml#${id}"/></par>`).join('');
  const smil = `<smil xmlns="http://www.w3.org/ns/SMIL" version="3.0"><body>${pars}</body></smil>`;
  const metas = [
    `<meta property="rendition:layout">${isFixed ? 'pre-paginated' : 'reflowable'}</meta>`,
    activeClass ? `<meta property="media:active-class">${activeClass}</meta>` : '',
  ];
  const files = epub({ 'a.xhtml': text, 'a.smil': smil }, { 'a.xhtml': 'a.smil' });
  return { files: changed(files, 'OPS/book.opf', '</metadata>', `${metas.join('')}</metadata>`) };
}
