import type { Tag } from '../../player-core/formats/print/printed-page.ts';
import type { Pdfium } from './pdfium.ts';

const DEEPEST = 64;
const MOST_TAGS = 50_000;
const EMPTY_CELL: Tag = { type: 'TD', alt: '', actualText: '', language: '', attributes: {}, children: [] };

/** The part of the structure tree that lies on a page. PDFium has applied the file's map of roles. */
export function readTags(pdfium: Pdfium, page: number): Tag[] {
  const { api, scratch } = pdfium;
  const tree = api.FPDF_StructTree_GetForPage(page);
  if (tree === 0) return [];
  let count = 0;
  const attributesOf = (element: number): Record<string, string> => {
    const attributes: Record<string, string> = {};
    for (let index = 0; index < api.FPDF_StructElement_GetAttributeCount(element); index++) {
      const owner = api.FPDF_StructElement_GetAttributeAtIndex(element, index);
      for (const name of owner ? ['ColSpan', 'RowSpan', 'Scope'] : []) {
        const value = api.FPDF_StructElement_Attr_GetValue(owner, name);
        if (value === 0) continue;
        attributes[name] = api.FPDF_StructElement_Attr_GetNumberValue(value, scratch)
          ? String(pdfium.float(0))
          : pdfium.textWithLength((...room) => api.FPDF_StructElement_Attr_GetStringValue(value, ...room));
      }
    }
    return attributes;
  };
  const tagOf = (element: number, depth: number): Tag => {
    const type = pdfium.text((...room) => api.FPDF_StructElement_GetType(element, ...room));
    const children: (Tag | number)[] = [];
    const childCount =
      depth < DEEPEST && ++count < MOST_TAGS ? api.FPDF_StructElement_CountChildren(element) : 0;
    for (let index = 0; index < childCount; index++) {
      const child = api.FPDF_StructElement_GetChildAtIndex(element, index);
      const contentId = child ? -1 : api.FPDF_StructElement_GetChildMarkedContentID(element, index);
      if (child) children.push(tagOf(child, depth + 1));
      else if (contentId >= 0) children.push(contentId);
      // PDFium gives no tag that has nothing on the page, and an empty cell must keep its place.
      else if (type === 'TR') children.push(EMPTY_CELL);
    }
    return {
      type,
      alt: pdfium.text((...room) => api.FPDF_StructElement_GetAltText(element, ...room)).trim(),
      actualText: pdfium.text((...room) => api.FPDF_StructElement_GetActualText(element, ...room)),
      language: pdfium.text((...room) => api.FPDF_StructElement_GetLang(element, ...room)),
      attributes: type === 'TD' || type === 'TH' ? attributesOf(element) : {},
      children,
    };
  };
  const roots = Array.from({ length: Math.max(0, api.FPDF_StructTree_CountChildren(tree)) }, (_, index) =>
    api.FPDF_StructTree_GetChildAtIndex(tree, index),
  );
  const tags = roots.flatMap((root) => (root ? tagOf(root, 0) : []));
  api.FPDF_StructTree_Close(tree);
  return tags;
}
