site_name: gridbio
site_description: An open planner for biomass value chains

theme:
  name: readthedocs
  highlightjs: false  # It would be fetched from the network.

# With --strict, a page that is not in the navigation or a broken link fails the build.
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - index.md
  - Start:
      - app.md
      - guide.md
      - tutorial.md
      - biogas.md
  - Cases:
      - cases.md
      - workbooks.md
      - regions.md
      - importing.md
      - parameters.md
  - Runs and results:
      - commands.md
      - infeasible.md
      - results.md
      - report.md
      - exports.md
  - Studies:
      - studies.md
      - studies-uncertainty.md
      - studies-running.md
  - The model:
      - formulation.md
      - economics.md
      - infrastructure.md
      - biogas-model.md
      - solver.md
      - siting.md
      - benchmarks.md
  - Bundled cases:
      - uk.md
      - uk-studies.md
      - validation.md
