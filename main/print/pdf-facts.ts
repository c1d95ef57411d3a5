import { type CodedMessage, coded } from '../../player-core/book/coded-message.ts';
import type { OutlineEntry, PrintFacts } from '../../player-core/formats/print/printed-page.ts';
import { hasDamagedStream, isCutOff } from './pdf-damage.ts';
import type { Pdfium } from './pdfium.ts';

const MOST_ENTRIES = 20_000;
const DEEPEST = 32;
const XFA_FULL = 2;
/** What programs write where the author gave no title. */
const NO_TITLE =
  /^(untitled|unknown|document\d*|powerpoint presentation|microsoft word - .*|about:blank)$|\.(docx?|pdf|dvi|tex|indd|qxd|rtf|odt|html?|tiff?|pptx?)$/i;

/** What a PDF says of itself as a whole. `content` gives the bytes of the file. */
export function readFacts(pdfium: Pdfium, document: number, file: string, content: () => Buffer): PrintFacts {
  const { api } = pdfium;
  const pageCount = api.FPDF_GetPageCount(document);
  const stated = (key: string): string =>
    pdfium
      .text((...room) => api.FPDF_GetMetaText(document, key, ...room))
      .replace(/\s+/g, ' ')
      .trim();
  const labels = Array.from({ length: pageCount }, (_, page) =>
    pdfium.text((...room) => api.FPDF_GetPageLabel(document, page, ...room)).trim(),
  );
  const faults: CodedMessage[] = [];
  const isLocked = api.FPDF_GetSecurityHandlerRevision(document) >= 0;
  if (!api.FPDF_DocumentHasValidCrossReferenceTable(document) && isCutOff(content()))
    faults.push(coded('{file} is damaged: it is cut off. Some of it may be missing.', { file }));
  else if (!isLocked && hasDamagedStream(content()))
    faults.push(coded('{file} is damaged. Some of its text may be missing or wrong.', { file }));
  if (api.FPDFDoc_GetAttachmentCount(document) > 0)
    faults.push(coded('{file} has other files attached to it, which Bellis does not read.', { file }));
  if (api.FPDF_GetFormType(document) === XFA_FULL)
    faults.push(
      coded('{file} is a form that only Adobe’s own program can show. Bellis reads what it can of it.', {
        file,
      }),
    );
  return {
    format: 'PDF',
    pageCount,
    title: NO_TITLE.test(stated('Title')) ? '' : stated('Title'),
    author: stated('Author'),
    language: pdfium.text((...room) => api.EPDFCatalog_GetLanguage(document, ...room)).trim(),
    labels: labels.some(Boolean) ? labels.map((label, page) => label || `[${page + 1}]`) : [],
    outline: readOutline(pdfium, document),
    faults,
  };
}

/** An entry that leads nowhere takes the place of the next. */
function readOutline(pdfium: Pdfium, document: number): OutlineEntry[] {
  const { api, scratch } = pdfium;
  const entries: OutlineEntry[] = [];
  const seen = new Set<number>();
  const heights = new Map<number, number>();
  let waiting: Pick<OutlineEntry, 'title' | 'level'>[] = [];
  const topOf = (destination: number, page: number): number | undefined => {
    if (!heights.has(page))
      heights.set(page, api.FPDF_GetPageSizeByIndexF(document, page, scratch) ? pdfium.float(1) : 0);
    const isStated = api.FPDFDest_GetLocationInPage(
      destination,
      scratch,
      scratch + 4,
      scratch + 8,
      scratch + 12,
      scratch + 16,
      scratch + 20,
    );
    return isStated && pdfium.integer(1) && heights.get(page)
      ? 1 - pdfium.float(4) / (heights.get(page) ?? 1)
      : undefined;
  };
  const visit = (parent: number, level: number): void => {
    let entry = api.FPDFBookmark_GetFirstChild(document, parent);
    for (
      ;
      entry && !seen.has(entry) && seen.size < MOST_ENTRIES;
      entry = api.FPDFBookmark_GetNextSibling(document, entry)
    ) {
      seen.add(entry);
      const title = pdfium
        .text((...room) => api.FPDFBookmark_GetTitle(entry, ...room))
        .replace(/[\s\p{Cc}]+/gu, ' ')
        .trim();
      const destination = api.FPDFBookmark_GetDest(document, entry);
      const page = destination ? api.FPDFDest_GetDestPageIndex(document, destination) : -1;
      if (title) waiting.push({ title, level });
      if (page >= 0 && page < api.FPDF_GetPageCount(document)) {
        const top = topOf(destination, page);
        for (const named of waiting) entries.push({ ...named, page, top });
        waiting = [];
      }
      if (level < DEEPEST) visit(entry, level + 1);
    }
  };
  visit(0, 1);
  return entries;
}
