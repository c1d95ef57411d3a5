/** @typedef {{ label: string, chord?: string, plainKey?: string, values?: Record<string, string> }} Command */

/** @param {Record<string, readonly Command[]>} menus */
export function keyReference(menus) {
  const row = (/** @type {Command} */ { label, values, chord = '', plainKey = '' }) =>
    `| ${label.replace('…', '').replace(/\{(\w+)\}/g, (_, name) => values?.[name] ?? '')} | ${chord} | ${plainKey} |`;
  const tables = Object.entries(menus).map(
    ([menu, commands]) =>
      `## ${menu}\n\n| Command | Chord | Other key |\n| --- | --- | --- |\n${commands.map(row).join('\n')}\n`,
  );
  return `# Keys

These are the keys as Bellis comes, menu by menu. A chord gets past a screen reader, and works wherever the focus is. The other
key gives way to a control that has its own use for it. On macOS, Ctrl is Cmd. F10 goes to the menus.

${tables.join('\n')}`;
}
