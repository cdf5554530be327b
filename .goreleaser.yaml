# Builds the release archives. Try it with: goreleaser release --snapshot --clean
# ONLY_LINUX=1 leaves out all but linux/amd64.
version: 2
project_name: netsway

before:
  hooks:
    - go run ./internal/licences THIRD-PARTY-LICENCES.txt
    # A tag must be the version that the program will print.
    - sh -c '{{ .IsSnapshot }} || grep -x "Version. {{ .Version }}" r/DESCRIPTION'

builds:
  - &build
    id: linux
    targets: [linux_amd64_v1]
    main: ./cmd/netsway
    env: [CGO_ENABLED=0]
    flags: [-trimpath, -buildvcs=true]
    ldflags: [-s -w]
    mod_timestamp: "{{ .CommitTimestamp }}"
  - <<: *build
    id: others
    targets: [linux_arm64_v8.0, darwin_amd64_v1, darwin_arm64_v8.0, windows_amd64_v1, windows_arm64_v8.0]
    skip: '{{ isEnvSet "ONLY_LINUX" }}'

archives:
  - formats: [tar.gz]
    format_overrides:
      - goos: windows
        formats: [zip]
    wrap_in_directory: true
    files:
      [LICENSE, THIRD-PARTY-LICENCES.txt, README.md, CHANGELOG.md, CITATION.cff, docs/*, examples/*.md, examples/*.csv, examples/*.xlsx, examples/*.toml]

checksum:
  name_template: checksums.txt

release:
  draft: true
