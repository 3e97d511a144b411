appId: org.subspace.desktop
productName: Subspace
copyright: Copyright © 2026 The Subspace authors
artifactName: Subspace-${version}-${os}-${arch}.${ext}
icon: assets/icon.png
publish: null

directories:
  output: release
  buildResources: assets

files:
  - dist
  - assets/examples
  - LICENSE
  - '!dist/{library*,*.exe,code-cache}'
  # Electron brings its own Node and WebGPU.
  - '!node_modules/{node,webgpu}{,/**}'
  - '!node_modules/better-sqlite3/{build,deps,src}{,/**}'
  - '!node_modules/better-sqlite3/prebuilds/!(${platform}-${arch}).node'
  # Builds for browsers, and fonts that no report uses.
  - '!node_modules/pdfmake/{build,fonts,src}{,/**}'
  - '!node_modules/dejavu-fonts-ttf/ttf/!(DejaVuSansCondensed*).ttf'
  - '!**/*.map'

# Another program opens the notices, so they must be a real file.
asarUnpack:
  - dist/THIRD-PARTY-NOTICES.txt

# The `subspace` command.
extraResources:
  - from: assets/launchers
    to: bin
    filter: [subspace, subspace.cmd]

# This runtime needs no libfuse2, which current distributions lack.
toolsets:
  appimage: 1.0.3

# better-sqlite3 is built on Node-API, so one binary serves Node and Electron.
npmRebuild: false

electronFuses:
  # Worker processes are this executable, run as Node.
  runAsNode: true
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableCookieEncryption: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true

fileAssociations:
  - ext: subspace
    name: Subspace project
    description: Subspace project
    mimeType: application/x-subspace
    role: Editor

win:
  target: nsis

nsis:
  oneClick: false
  # The file association needs it.
  perMachine: true
  allowToChangeInstallationDirectory: true

mac:
  category: public.app-category.education
  target:
    - target: dmg
      arch: [x64, arm64]

linux:
  category: Science;Math
  maintainer: The Subspace authors
  # The command line is called "subspace".
  executableName: subspace-desktop
  target: [AppImage, deb]

deb:
  fpm: [assets/launchers/subspace-deb=/usr/bin/subspace]
