import { expect, test } from 'vitest';
import { Outline } from '../../renderer/features/contents/outline.ts';

const levels = Array.from({ length: 300 }, (_, index) => (index % 3) + 1);
const longOutline = () => new Outline(levels.map((level) => ({ level, label: { text: '' }, ref: '' })));
const innerRows = (outline: Outline) =>
  outline.visibleRows().flatMap(({ parent, index }) => (parent ? index : []));

test('a branch that was unfolded for the place of reading folds again when reading leaves it', () => {
  const outline = longOutline();
  outline.reveal(outline.rows[2]);
  expect(innerRows(outline)).toEqual([1, 2]);
  outline.foldRevealed();
  outline.reveal(outline.rows[31]);
  expect(innerRows(outline)).toEqual([31]);
});

test('what the reader has unfolded stays so, with the branches around it', () => {
  const outline = longOutline();
  outline.toggle(outline.rows[0]);
  outline.reveal(outline.rows[1]);
  outline.reveal(outline.rows[31]);
  outline.toggle(outline.rows[31]);
  outline.foldRevealed();
  expect(innerRows(outline)).toEqual([1, 31, 32]);
});
