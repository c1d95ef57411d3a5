import type { Phrase } from '../../book/section.ts';
import { comparePhrases, moveTo, type Place } from '../place.ts';
import type { Direction } from '../player-command.ts';
import { type Outcome, refusal } from './outcome.ts';
import type { Block, PhraseContexts } from './phrase-contexts.ts';

interface Item {
  readonly list: Block['id'];
  readonly level: number;
  readonly first: Phrase;
}

/** Moves by item and by level (Z39.86 §7.4.2). Moving by item passes over the lists inside an item. */
export async function stepInList(
  contexts: PhraseContexts,
  from: Place,
  axis: 'down' | 'across',
  direction: Direction,
): Promise<Outcome> {
  const lists = (await contexts.blocksOf(from.phrase)).filter(({ role }) => role === 'list');
  const items = lists[0] ? await itemsOf(contexts, lists[0], from.phrase) : [];
  const level = lists.length;
  const isBefore = (item: Item): boolean => comparePhrases(item.first, from.phrase) <= 0;
  const siblings = items.filter(({ list }) => list === lists.at(-1)?.id);
  const current = siblings.findLastIndex(isBefore);

  let target: Item | undefined;
  if (axis === 'down') {
    target = siblings[current + direction];
  } else if (direction < 0) {
    target = items.findLast((item) => item.level === level - 1 && isBefore(item));
  } else {
    const next = items.find((item) => !isBefore(item));
    target = next && next.level > level ? next : undefined;
  }
  if (!target) return refusal('edge-of-list');
  const { list } = target;
  const beside = items.filter((item) => item.list === list);
  return {
    place: moveTo(from, target.first),
    notice: { kind: 'item', number: beside.indexOf(target) + 1, of: beside.length, level: target.level },
  };
}

async function itemsOf(contexts: PhraseContexts, outermost: Block, start: Phrase): Promise<Item[]> {
  const items = new Map<Block['id'], Item>();
  for await (const { phrase, blocks } of contexts.phrasesIn(await contexts.extentOf(outermost, start))) {
    const lists: Block[] = [];
    for (const block of blocks) {
      if (block.role === 'list') lists.push(block);
      const list = lists.at(-1);
      if (block.role === 'li' && list && !items.has(block.id)) {
        items.set(block.id, { list: list.id, level: lists.length, first: phrase });
      }
    }
  }
  return [...items.values()];
}
