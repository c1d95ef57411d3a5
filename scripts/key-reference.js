/** @typedef {{ menu: string, label: string, chord?: string, plainKey?: string }} Command */

/** @param {{ all: readonly Command[] }} registry */
export function keyReference({ all }) {
  const row = (/** @type {Command} */ { label, chord = '', plainKey = '' }) =>
    `| ${label.replace('…', '')} | ${chord} | ${plainKey} |`;
  const tables = [...new Set(all.map(({ menu }) => menu))].map(
    (menu) =>
      `## ${menu}\n\n| Command | Chord | Other key |\n| --- | --- | --- |\n${all
        .filter((command) => command.menu === menu)
        .map(row)
        .join('\n')}\n`,
  );
  return `# Keys

These are the keys as Bellis comes, menu by menu. A chord gets past a screen reader, and works wherever the focus is. The other
key gives way to a control that has its own use for it. On macOS, Ctrl is Cmd. F10 goes to the menus.

${tables.join('\n')}`;
}
