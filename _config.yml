title: demolib
author: the demolib developers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [_build, ".*", "**/.ipynb_checkpoints", demolib, tests, dist]

# Pages show the stored outputs, which nbval guards. The extension draws the explorers' frames.
execute:
  execute_notebooks: "off"

parse:
  myst_enable_extensions: [colon_fence, deflist, dollarmath]

bibtex_bibfiles: [book/references.bib]

# The PDF is printed from the pages. This extension would switch numfig on.
latex:
  use_jupyterbook_latex: false

sphinx:
  extra_extensions: [sphinx-mathjax-offline, sphinx.ext.napoleon, sphinx.ext.githubpages]
  local_extensions:
    book.tooling.extension: .
  config:
    html_title: demolib
    # Figures keep their sources' numbers. Sphinx's own would load every page at each build.
    numfig: false
    html_context: { default_mode: auto }
    html_static_path: [book/static]
    templates_path: [book/templates]
    html_favicon: book/static/icon.svg
    html_search_scorer: book/templates/scorer.js
    bibtex_default_style: plain
    bibtex_reference_style: author_year
    add_module_names: false
    autodoc_typehints: none
    napoleon_attr_annotations: false
    autodoc_default_options:
      members: true
      imported-members: true
      # Show what a class inherits, except from these, which are documented on their own.
      inherited-members: HazardModel, Model, BaseException, tuple
    toc_object_entries_show_parents: hide
    copybutton_prompt_text: '>>> |\.\.\. '
    copybutton_prompt_is_regexp: true
    myst_heading_anchors: 3
    nb_code_prompt_show: Show code
    nb_code_prompt_hide: Hide code
    # Only these parts, which saves 0.4 MB. The menu would fetch files that a page on disk may not.
    mathjax3_config:
      loader: { load: [input/tex, output/chtml, a11y/assistive-mml] }
    html_theme_options:
      navbar_persistent: [] # or the theme draws the search box twice
      search_bar_text: Search this book
      home_page_in_toc: true
      use_download_button: true
      use_fullscreen_button: false
      show_toc_level: 2
      navigation_with_keys: false
      logo:
        text: "<b>demolib</b><br><small>Formal demography</small>"
