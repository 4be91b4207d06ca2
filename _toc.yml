format: jb-book
root: book/welcome
parts:
  - caption: Essential methods
    chapters:
      - file: chapters/essential/01-exponential-growth
        sections: [{ file: exercises/solutions/essential/01-exponential-growth, title: Exercises }]
      - file: chapters/essential/02-periods-and-cohorts
        sections: [{ file: exercises/solutions/essential/02-periods-and-cohorts, title: Exercises }]
      - file: chapters/essential/03-cohort-mortality
        sections: [{ file: exercises/solutions/essential/03-cohort-mortality, title: Exercises }]
  - caption: Reference
    chapters:
      - file: book/reference/credits
      - file: book/guides/contributing
