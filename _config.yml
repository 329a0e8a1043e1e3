title: Fiscal Multipliers
author: the Fiscal Multipliers authors
copyright: "2026, text CC BY 4.0, code MIT"

# The pages are the files that _toc.yml lists. These folders can hold none, even by a `glob:`.
exclude_patterns: [".*", "**/.*", _build, benchmarks, data, dist, paperlib, tests]

# paperlib's extension runs the pages before Sphinx reads them. Unlike the built-in cache, it
# notices changes to the library and the data, and it runs pages in parallel.
execute:
  execute_notebooks: "off"

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

html:
  home_page_in_navbar: true

sphinx:
  extra_extensions:
    - paperlib.publishing.sphinx_extension
    - sphinx_exercise
    - sphinx-mathjax-offline
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
  recursive_update: true
  config:
    add_module_names: false
    autodoc_member_order: bysource
    autodoc_preserve_defaults: true
    autodoc_typehints: none
    bibtex_reference_style: author_year
    default_role: literal
    html_css_files: [book.css]
    html_static_path: [book/_static]
    html_theme_options:
      navbar_persistent: []
      use_fullscreen_button: false
    myst_heading_anchors: 3
    # With these, names that share a description, as in "lower, upper: ...", stay in one entry.
    napoleon_custom_sections: [[Attributes, params_style]]
    napoleon_use_keyword: false
    napoleon_use_param: false
    nb_code_prompt_hide: Hide the code
    nb_code_prompt_show: Show the code
    nb_custom_formats:
      .py: paperlib.publishing.sphinx_extension.read_page
    nb_merge_streams: true
    nb_render_markdown_format: myst
    toc_object_entries_show_parents: hide
