import type { Finding } from '../book/finding.ts';

export interface Rule {
  readonly severity: Finding['severity'];
  /** A bare number is a clause of Z39.86-2005. */
  readonly clause: string;
  /** What holds in a sound book. */
  readonly demand: string;
  readonly mend: string;
}

const ofSeverity =
  (severity: Rule['severity']) =>
  (clause: string, demand: string, mend: string): Rule => ({ severity, clause, demand, mend });
const [error, warning, note] = [ofSeverity('error'), ofSeverity('warning'), ofSeverity('note')];

// biome-ignore format: one rule to a line
/** Scripts rely on these ids, so none is ever renamed. */
export const RULES = {
  'book-unreadable': error('§3', 'The book can be found and opened', 'Check that all of it was copied.'),
  'well-formed': error('§16.1', 'Each document is well-formed XML', 'Mend the markup there.'),
  entity: error('§16.1', 'Named entities are declared in the document itself', 'Write the character, or its number.'),
  doctype: warning('§16.1', 'The DOCTYPE names the DTD of the standard', 'Correct the DOCTYPE.'),
  'root-element': error('§16.1', 'The root element has the right name, and states its namespace and version', 'Correct its start tag.'),
  'element-unknown': error('DTD', 'Only the elements of the DTD are used', 'Remove or replace it.'),
  'content-model': error('DTD', 'Each element holds what the DTD allows, in that order', 'Rearrange it as the DTD requires.'),
  'attribute-unknown': error('DTD', 'Only the attributes of the DTD are used', 'Remove it.'),
  'attribute-unusual': warning('DAISY 2.02 §2', 'The NCC and SMIL files keep to the attributes that DAISY 2.02 uses', 'Remove it, unless a player needs it.'),
  'attribute-missing': error('DTD', 'Required attributes are there', 'Add it.'),
  'attribute-value': error('DTD', 'Attributes have values of their type', 'Give it an allowed value.'),
  'id-duplicate': error('DTD', 'No id is used twice in a file', 'Rename one of them, and its links.'),
  idref: error('DTD', 'A reference by id has a target in its file', 'Point it at an id that exists.'),
  'language-code': error('§7.3.2', 'Languages are RFC 3066 codes', 'Use a code such as en or pt-BR.'),
  uri: error('§3.3', 'References are valid URIs', 'Use forward slashes, and escape spaces as %20.'),
  'file-missing': error('§3.3', 'Each file that is named is there and can be read', 'Restore the file, or take out the reference.'),
  'file-case': error('§3.3.2', 'References match file names in letter case', 'Make the two agree.'),
  'file-name': error('§3.3.1', 'File and folder names keep to A-Z, a-z, 0-9, dot, hyphen and underscore', 'Rename it, and its references.'),
  'file-extension': error('§3.3', 'Each kind of file has its extension', 'Rename it, and its references.'),
  'media-type': error('§3.3', 'Each manifest item has the media type of its kind', 'Correct the media-type.'),
  'file-content': error('§3.3', 'A file holds what its name and media type say', 'Convert the file, or rename it.'),
  'manifest-item': error('§3.3', 'The manifest lists itself, one NCX, at most one resource file, and nothing twice', 'Correct the manifest.'),
  'manifest-unlisted': error('§3.3', 'Each file that the book refers to is in the manifest', 'Add an item for it.'),
  'manifest-unused': warning('§3.3', 'Each file in the manifest is referred to', 'Remove the item, or restore what used it.'),
  spine: error('§3.4', 'The spine lists every SMIL file, and nothing else', 'Correct the spine.'),
  'multimedia-type': error('§3.2.3', 'The stated type and content of the book fit its files', 'Correct the metadata, or add the files.'),
  'metadata-missing': error('§3.2, §7.5, §8.4.1', 'Required metadata is there, with a value', 'Add it.'),
  'metadata-repeated': error('§3.2.3', 'Metadata that may come once does', 'Keep only one.'),
  'metadata-value': error('§3.2', 'Metadata has the right form', 'Correct the value.'),
  'metadata-name': error('§3.2.3, §7.5, §8.4.1', 'Names that start with dtb: or dc: are defined ones', 'Correct the name, or use a prefix of your own.'),
  generator: note('§7.5, §8.4.1', 'The NCX and SMIL files name the program that made them', 'Add dtb:generator.'),
  uid: error('§3.1', 'All files carry the same identifier', 'Use the identifier of the package file or NCC.'),
  link: error('§7.3, §8.3', 'Each link leads to something of the right kind', 'Point it at an existing target.'),
  'external-link': error('§7.4.5', 'A link out of the book is marked external, and its target is not in the manifest', 'Correct the link or the manifest.'),
  smilref: error('§4.2.1', 'Text that SMIL reads has a smilref that leads back to it', 'Set smilref to the par or seq that reads it.'),
  'text-unread': warning('§7.4.7', 'In a full-text book, a phrase reads all the text', 'Add a par for it.'),
  'note-link': warning('§7.4.8', 'A note reference links to its note', 'Wrap its audio in a link to the note.'),
  'play-order': error('§8.4.3', 'playOrder counts the places of the NCX from 1, in reading order', 'Number the NCX afresh.'),
  depth: error('§8.4.1', 'The stated depth is that of the headings', 'Correct the metadata.'),
  'page-count': error('§8.4.1', 'The stated page counts and highest page are those of the navigation', 'Correct the metadata, or add the pages.'),
  'page-value': error('§8.3', 'Values of pages and targets are positive whole numbers, and no page has the same as another', 'Correct the value.'),
  'page-value-absent': note('§8.4.5', 'Each normal page has a value', 'Add one, so that players can go to it by number.'),
  'label-language': warning('§8.3', 'Labels of one entry differ in language', 'Set xml:lang on each, or keep one.'),
  'custom-test': error('§7.4.3, §8.4.4', 'Each customTest states its defaultState and override, the same in all files', 'Make the NCX and the SMIL files agree.'),
  override: warning('§7.4.3', 'The reader is allowed to change each customTest', 'Set override to visible.'),
  'book-struct': error('§8.4.4', 'A customTest for a standard structure has the matching bookStruct', 'Set bookStruct in the NCX.'),
  skippable: error('§7.4.3', 'Page numbers, notes and the like can be skipped', 'Give its par or seq a customTest.'),
  escapable: error('§7.4.1, §7.4.2', 'An escapable structure is a seq with a class, and tables and lists have theirs', 'Correct the seq.'),
  'end-value': error('§7.8.1', 'end has an allowed form, and names the last child of its seq', 'Use DTBuserEscape;ID.end with the id of that child.'),
  'par-content': error('§7.4.7', 'A par holds at most one each of text, audio, img and seq, and links are not nested', 'Split it, or wrap its clips in a seq.'),
  region: error('§7.4.6', 'Each region is defined in the layout', 'Define it, or drop the attribute.'),
  clock: error('§7.7', 'Times are clock values', 'Write it as 1:02:03.5, 02:03.5 or 3.5s.'),
  'clip-order': error('§7.7', 'A clip ends after it begins', 'Correct its times, or remove it.'),
  'clip-length': error('§7.7', 'A clip ends within its audio file, to 0.15 s', 'Correct its end, or restore the audio.'),
  'clip-overlap': warning('§7.7', 'A clip does not partly repeat the one before it, by more than 0.05 s', 'Move the boundary.'),
  'total-time': error('§3.2.3', 'The stated total is the sum of the clips, to 1 s', 'Correct the metadata.'),
  'elapsed-time': error('§7.5', 'The stated time before each SMIL file is the sum of the clips before it, to 1 s', 'Correct the metadata.'),
  duration: warning('§7.3', 'The stated length of a SMIL file is the sum of its clips, to 1 s', 'Correct it.'),
  'page-number': error('§4.2', 'Normal pages have positive numbers, and front pages Roman ones', 'Correct it, or make it a special page.'),
  'text-attribute': error('§4.2', 'Sizes, spans, depths and keys in the text have the right form', 'Correct the value.'),
  'text-attribute-advice': warning('§4.2', 'Attributes in the text are used where they have a meaning', 'Correct or remove it.'),
  'text-reference': error('§4.2', 'Notes, headers and captions refer to elements of the right kind', 'Point it at the right element.'),
  math: error('MathML in DAISY', 'A book with MathML has the metadata, fallbacks and SMIL markup for it', 'Add what is missing.'),
  'resource-select': error('§10.3', 'select keeps to the XPath subset', 'Use the form //name[@attribute=\'value\'].'),
  'resource-duplicate': error('§10.3', 'Scopes differ in namespace, and the resources of a nodeSet in language', 'Merge or remove one.'),
  'resource-missing': error('§7.4.1, §7.4.3', 'Each skippable and escapable structure has a resource', 'Add an entry for it to a resource file.'),
  'dist-info': error('§11.2', 'distInfo names this book, and the media unit of each SMIL file', 'Correct distInfo.dinf.'),
  'other-unit': note('§11.2', 'All of the book is at hand', 'Check the other discs too, or copy them side by side.'),
  'not-checked': note('Bellis', 'Bellis can check all of the book', 'Check it by other means.'),
  'ncc-count': error('DAISY 2.02 §2.1', 'The counts in the NCC are those of its entries', 'Correct the metadata.'),
  'ncc-title': error('DAISY 2.02 §2.1', 'The NCC starts with an h1 of the class title', 'Make the title its first entry.'),
  'heading-level': warning('§4.2', 'No heading level is skipped', 'Raise it, or add the level between.'),
  'page-sequence': warning('§8.4.5', 'Page numbers run on with no gap or repeat', 'Compare them with the print book.'),
  'image-description': warning('§4.2', 'Each picture has a description', 'Describe it in alt, a caption or a producer\'s note.'),
  'audio-vbr': warning('§5.1', 'MP3 files have a constant bit rate', 'Encode it at a constant rate, which all players must support.'),
  'audio-rate': warning('§5.1', 'Audio is at 44.1, 22.05 or 11.025 kHz', 'Resample it to a rate that all players must support.'),
  'audio-damaged': error('§5.1', 'Audio files are whole', 'Copy it again from the master.'),
  repair: warning('Bellis', 'The book can be read with no repair', 'Another player may not cope, so mend the file.'),
  clipping: warning('Listening', 'The sound does not stay at full scale', 'Record or master it at a lower level.'),
  'long-silence': warning('Listening', 'No silence in the narration lasts over 6 s', 'Shorten it.'),
  'silent-phrase': warning('Listening', 'Each phrase of half a second or more has sound', 'Correct its times, or record it again.'),
  'speech-uncovered': warning('Listening', 'No second or more of speech lies outside all clips', 'Extend a clip over it, if it belongs to the book.'),
  'cut-in-speech': warning('Listening', 'Clips start and end in pauses', 'Move the boundary to the nearest pause.'),
  'loudness-jump': warning('Listening', 'Speech changes by under 6 dB from one file to the next', 'Bring the files to one level.'),
  'phrase-length': warning('Listening', 'A phrase takes about as long as its text would at the book\'s own pace', 'Check that its audio and text are the same item.'),
  flag: note('Tester', 'The tester has flagged nothing', ''),
} as const;

export type RuleId = keyof typeof RULES;
