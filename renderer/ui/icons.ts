import { html, type TemplateResult } from 'lit';

const PATHS = {
  play: 'M8 5.5v13l11-6.5z',
  pause: 'M7.5 5.5h2.5v13H7.5zM14 5.5h2.5v13H14z',
  back: 'M14.5 6l-6 6 6 6',
  forward: 'M9.5 6l6 6-6 6',
  up: 'M18 6l-6 6 6 6M11 6l-6 6 6 6',
  down: 'M6 6l6 6-6 6M13 6l6 6-6 6',
  contents: 'M4 6h16M8 12h12M8 18h12M4 12h.01M4 18h.01',
  folder: 'M3 7a2 2 0 0 1 2-2h4l2 2.5h8a2 2 0 0 1 2 2V17a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2z',
  book: 'M12 6.5C10 5 7 4.5 3.5 5v13c3.5-.5 6.5 0 8.5 1.5 2-1.5 5-2 8.5-1.5V5C17 4.5 14 5 12 6.5v13',
  disc: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM12 10a2 2 0 1 0 0 4 2 2 0 0 0 0-4z',
  parent: 'M12 19V5M6 11l6-6 6 6',
  volume: 'M4 9.5h3.5L12 6v12l-4.5-3.5H4zM15.5 9a4 4 0 0 1 0 6M18 6.5a7.5 7.5 0 0 1 0 11',
  minus: 'M6 12h12',
  plus: 'M6 12h12M12 6v12',
  bookmark: 'M7 4h10v16l-5-4-5 4z',
  highlight: 'M4 20h16M8 16l1-4 7-7 3 3-7 7z',
  shelf: 'M3 20h18M6 20V6h3v14M9 20V9h3v11M15 7.5l3-.8 3 12-3 .8z',
  voice: 'M4 10v4M8 6v12M12 9v6M16 4v16M20 10v4',
  find: 'M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13zM15.5 15.5L20 20',
  letters: 'M3 19L8.5 5 14 19M5 14.5h7M15.5 19l3-8 3 8M16.5 17h4',
  error: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM9 9l6 6M15 9l-6 6',
  warning: 'M12 4l9 16H3zM12 10v4M12 17h.01',
  note: 'M5 4h14v16H5zM9 9h6M9 13h6',
  close: 'M6 6l12 12M18 6L6 18',
  check: 'M5 12.5l4.5 4.5L19 7.5',
} as const;

export type IconName = keyof typeof PATHS;

export function icon(name: IconName): TemplateResult {
  return html`<svg class="icon icon-${name}" viewBox="0 0 24 24" aria-hidden="true"><path d=${PATHS[name]} /></svg>`;
}
