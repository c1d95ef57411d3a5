/** @typedef {{ menu: string, label: string, chord?: string, secondChord?: string, plainKey?: string }} Command */

/** @param {{ all: readonly Command[] }} registry */
export function keyReference({ all }) {
  const row = (/** @type {Command} */ { label, chord, secondChord, plainKey = '' }) =>
    `| ${label.replace('…', '')} | ${[chord, secondChord].filter(Boolean).join(' or ')} | ${plainKey} |`;
  const tables = [...new Set(all.map(({ menu }) => menu))].map(
    (menu) =>
      `## ${menu}\n\n| Command | Chord | Other key |\n| --- | --- | --- |\n${all
        .filter((command) => command.menu === menu)
        .map(row)
        .join('\n')}\n`,
  );
  return `# Keys

These are the keys as Bellis comes, menu by menu. A chord works wherever the focus is, and screen readers let most chords
through. Where JAWS or macOS keeps a chord for itself, there is a second one. The other key gives way to a screen reader, and to a
control that has its own use for it. On macOS, Ctrl is Cmd. F10 or Alt goes to the menus. On macOS, use Control+F2 for that.

${tables.join('\n')}`;
}
