// What the notices cannot read from a package's own files.

/**
 * The libraries that packages hold compiled to WebAssembly without their licence. Each `licence` is an SPDX identifier,
 * and each `copyright` is as the library's source states it. eSpeak NG, Sonic, Speex and FFmpeg come with theirs.
 */
export const COMPILED_LIBRARIES = [
  {
    name: 'LAME',
    inside: 'wasm-media-encoders',
    licence: 'LGPL-2.0-or-later',
    source: 'https://github.com/arseneyr/lame, a copy of the LAME project (www.mp3dev.org)',
    copyright: [
      'Copyright (c) 1999-2000 Mark Taylor',
      'Copyright (c) 2000-2005 Takehiro Tominaga',
      'Copyright (c) 2000-2017 Robert Hegemann',
      'Copyright (c) 2000-2005 Gabriel Bouvigne',
      'Copyright (c) 2000-2004 Alexander Leidinger',
    ],
  },
  {
    name: 'mpg123',
    inside: 'mpg123-decoder',
    licence: 'LGPL-2.1-only',
    source: 'https://github.com/madebr/mpg123',
    copyright: ['Copyright Michael Hipp and the mpg123 project'],
  },
  {
    name: 'libopus',
    inside: 'opus-decoder',
    licence: 'BSD-3-Clause',
    source: 'https://github.com/xiph/opus',
    copyright: [
      'Copyright 2001-2023 Xiph.Org, Skype Limited, Octasic, Jean-Marc Valin, Timothy B. Terriberry, CSIRO, Gregory Maxwell, Mark Borgerding, Erik de Castro Lopo, Mozilla, Amazon',
      'Copyright (c) 1994-2013 Xiph.Org Foundation and contributors',
    ],
    remark: 'In its own wording, the third clause names Internet Society, IETF and IETF Trust.',
  },
  {
    name: 'libvorbis',
    inside: '@wasm-audio-decoders/ogg-vorbis and wasm-media-encoders',
    licence: 'BSD-3-Clause',
    source: 'https://github.com/xiph/vorbis',
    copyright: ['Copyright (c) 2002-2020 Xiph.org Foundation'],
  },
  {
    name: 'libogg',
    inside: '@wasm-audio-decoders/ogg-vorbis and wasm-media-encoders',
    licence: 'BSD-3-Clause',
    source: 'https://github.com/xiph/ogg',
    copyright: ['Copyright (c) 2002, Xiph.org Foundation'],
  },
  {
    name: 'libFLAC',
    inside: '@wasm-audio-decoders/flac',
    licence: 'BSD-3-Clause',
    source: 'https://github.com/xiph/flac',
    copyright: ['Copyright (C) 2000-2009 Josh Coalson', 'Copyright (C) 2011-2025 Xiph.Org Foundation'],
  },
  {
    name: 'puff',
    inside: '@wasm-audio-decoders/common',
    licence: 'Zlib',
    source: 'https://github.com/eshaz/wasm-audio-decoders',
    copyright: ['Copyright (C) 2002-2013 Mark Adler'],
  },
];

/**
 * The copyright of packages that name no owner in a licence file, as their scripts or README state it.
 * @type {Readonly<Record<string, string>>}
 */
export const PACKAGE_COPYRIGHTS = {
  '@lit-labs/ssr-dom-shim': 'Copyright 2019 Google LLC',
  '@tokenizer/token': 'Copyright (c) 2020 Borewit',
  '@wasm-audio-decoders/flac': 'Copyright 2021-2026 Ethan Halsall',
  '@wasm-audio-decoders/ogg-vorbis': 'Copyright 2021-2025 Ethan Halsall',
  'codec-parser': 'Copyright 2020-2023 Ethan Halsall',
  'fft.js': 'Copyright Fedor Indutny, 2017',
  isarray: 'Copyright (c) 2013 Julian Gruber',
  'mpg123-decoder': 'Copyright 2021-2025 Ethan Halsall',
  'opus-decoder': 'Copyright 2021-2026 Ethan Halsall',
};

/** The files that the build copies out of packages, which hold many more: other builds, and a larger model. */
export const PRINT_TOOLS = {
  'pdfium.wasm': '@embedpdf/pdfium/dist/pdfium.wasm',
  'tesseract.cjs': 'tesseract.js-core/tesseract-core-simd-lstm.js',
  'tesseract.wasm': 'tesseract.js-core/tesseract-core-simd-lstm.wasm',
  'eng.traineddata.gz': '@tesseract.js-data/eng/4.0.0_best_int/eng.traineddata.gz',
};
