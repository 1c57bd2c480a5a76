"""A notebook's cells, run and edited as a reader would, without a kernel."""

import ast
import itertools
import linecache

import nbformat

from shared_data import ROOT

_RUNS = itertools.count()


def run_cell(source, names):
    """Like IPython: the text is kept for `inspect`, and a last expression gives the value."""
    file = f"<cell {next(_RUNS)}>"
    linecache.cache[file] = len(source), None, f"{source}\n".splitlines(True), file
    names.setdefault("__name__", "__main__")
    tree = ast.parse(source)
    last = tree.body.pop() if isinstance(tree.body[-1], ast.Expr) else None
    exec(compile(tree, file, "exec"), names)
    return last and eval(compile(ast.Expression(last.value), file, "eval"), names)


def without_display(source):
    """A cell less its last line, if that shows something."""
    last = ast.parse(source).body[-1]
    return "\n".join(source.splitlines()[: last.lineno - 1 if isinstance(last, ast.Expr) else None])


class Reader:
    """Has run all of a notebook such as "01-hassin", but for the lines that show something."""

    def __init__(self, notebook):
        cells = nbformat.read(ROOT / "notebooks" / f"{notebook}.ipynb", 4).cells
        self.prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
        self.cells, self.names = [cell for cell in cells if cell.cell_type == "code"], {}
        for cell in self.cells:
            run_cell(without_display(cell.source) or "pass", self.names)

    def change(self, old, new):
        """Edit the one algorithm cell that has this text, and run it."""
        (cell,) = (
            c for c in self.cells if "algorithm" in c.metadata.get("tags", ()) and old in c.source
        )
        assert cell.source.count(old) == 1
        cell.source = cell.source.replace(old, new)
        run_cell(cell.source, self.names)

    def experiment(self, old, new):
        """A change that the notebook's prose sets, in these very words."""
        assert f"`{old}`" in self.prose and f"`{new}`" in self.prose
        self.change(old, new)

    def rerun(self, text):
        """Run the first cell that has this text, and give what it shows."""
        return run_cell(next(c.source for c in self.cells if text in c.source), self.names)
