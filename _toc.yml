format: jb-book
root: book/index
parts:
  - caption: The answer
    chapters:
      - file: book/how_big
      - file: book/scorecard
  - caption: The papers
    chapters:
      - file: book/papers/antolin_diaz_surico
        sections:
          - file: book/sensitivity/antolin_diaz_surico
          - file: book/papers/antolin_diaz_surico_monte_carlo
          - file: book/papers/antolin_diaz_surico_notes

      - file: book/papers/nickel_tudyka
        sections:
          - file: book/sensitivity/nickel_tudyka
          - file: book/papers/nickel_tudyka_notes

      - file: book/papers/clemens_michelsen_rieth_svar
        sections:
          - file: book/papers/clemens_michelsen_rieth_svar_appendix
          - file: book/sensitivity/clemens_michelsen_rieth_svar

      - file: book/papers/clemens_michelsen_rieth_dsge
        sections:
          - file: book/sensitivity/clemens_michelsen_rieth_dsge
          - file: book/papers/clemens_michelsen_rieth_notes

      - file: book/papers/pfeiffer_varga_intveld
        sections:
          - file: book/papers/pfeiffer_varga_intveld_countries
          - file: book/sensitivity/pfeiffer_varga_intveld
          - file: book/papers/pfeiffer_varga_intveld_notes

      - file: book/papers/chang_lee
        sections:
          - file: book/papers/chang_lee_estimation
          - file: book/papers/chang_lee_states
          - file: book/sensitivity/chang_lee
          - file: book/papers/chang_lee_notes

  - caption: Primers
    chapters:
      - file: book/methods/multipliers

      - file: book/methods/identification

      - file: book/methods/bayesian_var

      - file: book/methods/dsge

      - file: book/methods/perfect_foresight

      - file: book/methods/heterogeneous_firms

  - caption: Manual
    chapters:
      - file: book/manual/install
      - file: book/manual/data

      - file: book/manual/your_own_data
        sections:
          - file: book/manual/command_line
          - file: book/manual/files
          - file: book/manual/preparing_data
          - file: book/manual/bands
          - file: book/manual/sweeps
          - file: book/manual/formats

      - file: book/manual/teaching
      - file: book/manual/api
      - file: book/manual/benchmarks
      - file: book/manual/architecture
      - file: book/manual/adding_a_paper
      - file: book/manual/bibliography
