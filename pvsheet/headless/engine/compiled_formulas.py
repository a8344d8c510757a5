"""Never imported: `bytecode` keeps its file as this module's, which pip removes on uninstalling."""
