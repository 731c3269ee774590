name: Bug
description: A level that cannot be finished, a spike, a crash, or anything else that is wrong
labels: [bug]
body:
  - type: textarea
    id: what
    attributes:
      label: What happened, and what did you expect?
    validations:
      required: true
  - type: input
    id: seed
    attributes:
      label: Generator and seed
      description: The demo shows the seed when paused and when a game is over.
      placeholder: pathfirst, 42
    validations:
      required: true
  - type: textarea
    id: config
    attributes:
      label: Config and character
      description: Paste the file that the panel saves, or your RON files, or write "defaults".
      render: text
    validations:
      required: true
  - type: input
    id: versions
    attributes:
      label: Versions of Leapgen and Bevy, and your system
    validations:
      required: true
