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
# Audio is read by ranges, for which Electron would copy a file out of the archive.
asarUnpack:
  - assets/welcome/**
extraResources:
  - from: dist/THIRD-PARTY-NOTICES.txt
    to: THIRD-PARTY-NOTICES.txt
  - LICENSE
npmRebuild: false

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # Apple silicon refuses a binary whose signature the fuses have broken.
  resetAdHocDarwinSignature: true

fileAssociations:
  - { ext: opf, name: DAISY book, mimeType: application/oebps-package+xml, role: Viewer }
  - { ext: epub, name: EPUB book, mimeType: application/epub+zip, role: Viewer, rank: Alternate }
  - { ext: m4b, name: Audio book, mimeType: audio/x-m4b, role: Viewer, rank: Alternate }
  - { ext: cxf, name: C-XMDF book, mimeType: application/x-cxmdf, role: Viewer }

win:
  target: [nsis, portable]
nsis:
  # One click has no pages to get through with a screen reader, and needs no administrator.
  oneClick: true
  perMachine: false
portable:
  artifactName: Bellis-${version}-portable.${ext}

mac:
  target:
    - { target: dmg, arch: [x64, arm64] }
  category: public.app-category.books
  hardenedRuntime: true
  entitlements: assets/entitlements.mac.plist
  entitlementsInherit: assets/entitlements.mac.plist
  extendInfo:
    NSMicrophoneUsageDescription: Bellis uses the microphone to record your audio notes.

linux:
  target: [AppImage, deb]
  executableName: bellis
  category: AudioVideo;Audio;Player
  maintainer: The Bellis project
  synopsis: Player for DAISY talking books
