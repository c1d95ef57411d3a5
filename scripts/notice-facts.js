// What the notices cannot read from a package's own files.

/**
 * The libraries that packages hold compiled to WebAssembly without their licence. Each `licence` is an SPDX identifier,
 * and each `copyright` names the owners that the library's source does. eSpeak NG, Sonic, Speex and FFmpeg come with theirs.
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
  {
    name: 'FreeType',
    inside: '@embedpdf/pdfium',
    licence: 'FTL',
    source: 'https://freetype.org',
    copyright: ['Copyright David Turner, Robert Wilhelm and Werner Lemberg'],
  },
  {
    name: 'OpenJPEG',
    inside: '@embedpdf/pdfium',
    licence: 'BSD-2-Clause',
    source: 'https://github.com/uclouvain/openjpeg',
    copyright: ['Copyright Universite catholique de Louvain (UCL), Belgium, and the authors of OpenJPEG'],
  },
  {
    name: 'Little CMS',
    inside: '@embedpdf/pdfium',
    licence: 'MIT',
    source: 'https://github.com/mm2/Little-CMS',
    copyright: ['Copyright Marti Maria Saguer'],
  },
  {
    name: 'libjpeg and libjpeg-turbo',
    inside: '@embedpdf/pdfium and tesseract.js-core',
    licence: 'IJG',
    source: 'https://www.ijg.org',
    copyright: ['Copyright Thomas G. Lane, Guido Vollbeding, D. R. Commander and others'],
  },
  {
    name: 'libpng',
    inside: '@embedpdf/pdfium and tesseract.js-core',
    licence: 'libpng-2.0',
    source: 'https://github.com/pnggroup/libpng',
    copyright: ['Copyright The PNG Reference Library Authors'],
  },
  {
    name: 'zlib',
    inside: '@embedpdf/pdfium and tesseract.js-core',
    licence: 'Zlib',
    source: 'https://zlib.net',
    copyright: ['Copyright Jean-loup Gailly and Mark Adler'],
  },
  {
    name: 'Leptonica',
    inside: 'tesseract.js-core',
    licence: 'Leptonica',
    source: 'https://github.com/DanBloomberg/leptonica',
    copyright: ['Copyright Leptonica'],
  },
  {
    name: 'LibTIFF',
    inside: 'tesseract.js-core',
    licence: 'libtiff',
    source: 'https://gitlab.com/libtiff/libtiff',
    copyright: ['Copyright Sam Leffler and Silicon Graphics, Inc.'],
  },
  {
    name: 'libwebp',
    inside: 'tesseract.js-core',
    licence: 'BSD-3-Clause',
    source: 'https://github.com/webmproject/libwebp',
    copyright: ['Copyright Google Inc.'],
  },
  {
    name: 'GIFLIB',
    inside: 'tesseract.js-core',
    licence: 'MIT',
    source: 'https://giflib.sourceforge.net',
    copyright: ['Copyright Eric S. Raymond'],
  },
  {
    name: 'Tesseract’s English model',
    inside: '@tesseract.js-data/eng',
    licence: 'Apache-2.0',
    source: 'https://github.com/tesseract-ocr/tessdata_best',
    copyright: ['Copyright the authors of Tesseract'],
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
