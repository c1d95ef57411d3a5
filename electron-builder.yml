appId: org.bellis.player
productName: Bellis
icon: assets/icon.png
directories:
  output: release
files:
  - dist
  - assets
  - "!dist/types"
  - "!**/node_modules/{valibot,@audio/decode-aac}/**"
  # Only Windows needs koffi, which comes with its sources and a binary for every system.
  - "!**/node_modules/koffi/{doc,src,vendor}/**"
  - "!**/node_modules/koffi/build/koffi/{darwin,freebsd,linux,musl,openbsd}_*/**"
  # ONNX Runtime also comes with a binary for every system.
  - "!**/node_modules/onnxruntime-node/bin/*/!(${platform})/**"
  - "!**/node_modules/onnxruntime-node/bin/*/*/!(${arch})/**"
# Audio is read by ranges, for which Electron would copy a file out of the archive.
asarUnpack:
  - assets/welcome/**
  - assets/tones/**
  # The runtime finds its libraries beside itself.
  - "**/node_modules/onnxruntime-node/bin/**"
extraResources:
  - from: dist/THIRD-PARTY-NOTICES.txt
    to: THIRD-PARTY-NOTICES.txt
  - LICENSE
npmRebuild: false
beforePack: scripts/before-pack.js

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # Apple silicon refuses a binary whose signature the fuses have broken.
  resetAdHocDarwinSignature: true

# On Windows an association makes Bellis the default program, so there it takes only what hardly any other opens.
fileAssociations:
  - {
      ext: opf,
      name: DAISY book,
      description: DAISY book,
      mimeType: application/oebps-package+xml,
      role: Viewer,
    }
  - { ext: cxf, name: C-XMDF book, description: C-XMDF book, mimeType: application/x-cxmdf, role: Viewer }

win:
  target: [nsis, portable]
  # Beside Bellis.exe the launcher would never be chosen, since Windows tries .exe before .cmd.
  extraFiles:
    - { from: assets/bellis.cmd, to: bin/bellis.cmd }
nsis:
  # One click has no pages to get through with a screen reader, and needs no administrator.
  oneClick: true
  perMachine: false
portable:
  artifactName: Bellis-${version}-portable.${ext}
  # Each start gets a folder of its own. With one for all, a second start deletes files under the first.
  unpackDirName: true

mac:
  # Each kind of Mac builds its own image, since npm installs the keyring only for the machine that it runs on.
  target: dmg
  fileAssociations: &shared-types
    - { ext: epub, name: EPUB book, mimeType: application/epub+zip, role: Viewer, rank: Alternate }
    - { ext: m4b, name: Audio book, mimeType: audio/x-m4b, role: Viewer, rank: Alternate }
  category: public.app-category.books
  hardenedRuntime: true
  entitlements: assets/entitlements.mac.plist
  entitlementsInherit: assets/entitlements.mac.plist
  extendInfo:
    NSMicrophoneUsageDescription: Bellis uses the microphone to record your audio notes.

linux:
  target: [AppImage, deb]
  executableName: bellis
  fileAssociations: *shared-types
  category: AudioVideo;Audio;Player
  maintainer: The Bellis project
  synopsis: Player for DAISY talking books
