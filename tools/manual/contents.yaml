# The site's sidebar. docs/README.md lists the same pages for those who read the Markdown.
root: README
subtrees:
  - entries: [{file: docs/README}, {file: CHANGELOG}]
  - caption: Tutorials
    entries:
      - file: docs/installation
      - file: docs/tutorials/first-cage
      - file: docs/tutorials/coated-pit
      - file: docs/tutorials/own-protein
      - file: docs/notebooks
        entries: [{glob: notebooks/*}]
  - caption: How-to guides
    entries:
      - file: docs/units
      - file: docs/run-folders
      - file: docs/editing-decks
      - file: docs/sweeps
      - file: docs/clusters
      - file: docs/gpu
      - file: docs/pipeline
      - file: docs/pictures
      - file: docs/cages
      - file: docs/coats
      - file: docs/membranes
      - file: docs/meshes
      - file: docs/tomograms
      - file: docs/replica-exchange
      - file: docs/free-energies
      - file: docs/combining
      - file: docs/curling
      - file: docs/tethers
      - file: docs/proteins
      - file: docs/own-models
  - caption: Reference
    entries:
      - file: docs/glossary
      - glob: docs/models/*
      - file: docs/command-line
      - file: docs/python
      - file: docs/api
      - file: docs/styles/README
        entries: [{glob: "docs/styles/[a-z]*"}]
      - file: docs/architecture
      - file: docs/development
  - caption: Validation
    entries:
      - file: docs/gallery/README
        entries: [{glob: docs/gallery/*/README}]
      - glob: docs/validation/*
      - file: docs/performance
