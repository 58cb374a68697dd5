"""Text, equations and tables as LaTeX. Tables need the package booktabs, and long ones longtable."""

import re
import unicodedata

from workbench.reporting.document import Math, Number, Strong, Table, Text, one_line, pieces

_LONGEST_FLOAT = 45  # rows that fit on a page
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau"
    " upsilon phi chi psi omega"
)
_SYMBOLS = {
    **{chr(0x3B1 + k): name if name == "o" else "\\" + name for k, name in enumerate(_GREEK.split())},
    **{"Γ": r"\Gamma", "Δ": r"\Delta", "Θ": r"\Theta", "Λ": r"\Lambda", "Π": r"\Pi", "Σ": r"\Sigma"},
    **{"Φ": r"\Phi", "Ψ": r"\Psi", "Ω": r"\Omega", "µ": r"\mu", "−": "-", "≤": r"\leq", "≥": r"\geq"},
    **{"≈": r"\approx", "→": r"\rightarrow", "∞": r"\infty", "⁻": "^-", "′": "'"},
    **{digit: f"^{k}" for k, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{digit: f"_{k}" for k, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
}
_ESCAPES = str.maketrans(
    {character: "\\" + character for character in "&%$#_{}"}
    | {character: f"{{{character}}}" for character in "[]*"}  # after \\ they would be its arguments
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "`": r"\textasciigrave{}"}
    | {character: rf"\ensuremath{{{symbol}}}" for character, symbol in _SYMBOLS.items()}
)


def _piece(piece: str | Math | Strong) -> str:
    if isinstance(piece, Math):
        return f"${piece.latex}$"
    if isinstance(piece, Strong):
        return rf"\textbf{{{_piece(piece.text)}}}"
    if isinstance(piece, Number):
        power = re.sub(r"e\+?(-?)0*(\d+)", r" \\times 10^{\1\2}", piece)
        return "$" + power.replace("inf", r"\infty").replace("%", r"\%") + "$"
    return unicodedata.normalize("NFC", one_line(piece)).translate(_ESCAPES)


def inline(text: Text) -> str:
    return "".join(map(_piece, pieces(text)))


def equation(latex: str) -> str:
    return f"\\begin{{equation}}\n{latex}\n\\end{{equation}}\n"


def _part(block: Table) -> str:
    """A ``table``, or a ``longtable`` if it would not fit on a page."""
    layout = "".join("r" if numeric else "l" for numeric in block.numeric)
    header, *rows = (" & ".join(map(inline, row)) + r" \\" for row in [block.headers, *block.cells()])
    head, caption = [r"\toprule", header, r"\midrule"], rf"\caption{{{inline(block.caption)}}}"
    notes = [rf"\par\noindent{{\footnotesize {inline(note)}\par}}" for note in block.notes]
    if len(rows) > _LONGEST_FLOAT:
        lines = [r"% \usepackage{booktabs,longtable}", rf"\begin{{longtable}}{{{layout}}}", caption + r" \\"]
        lines += [*head, r"\endfirsthead", *head, r"\endhead", r"\bottomrule", r"\endfoot"]
        lines += [*rows, r"\end{longtable}", *notes]
    else:
        lines = [r"% \usepackage{booktabs}", r"\begin{table}", r"\centering", caption]
        lines += [rf"\begin{{tabular}}{{{layout}}}", *head, *rows, r"\bottomrule", r"\end{tabular}"]
        lines += [*notes, r"\end{table}"]
    return "\n".join(lines) + "\n"


def table(block: Table) -> str:
    return "\n".join(map(_part, block.parts()))
