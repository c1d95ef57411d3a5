appId: org.bellis.player
productName: Bellis
icon: assets/icon.png
directories:
  output: release
files:
  - dist
  - assets
