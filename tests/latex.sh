#!/usr/bin/env bash
# Compiles a report's LaTeX, and fails on an error, an overfull box or small text in a figure. The
# pages are left in build/latex, to be looked at. `make test-latex` builds first.
# Usage: latex.sh [RUN]     (by default, a quick run of the small scenarios beside results/example)
set -euo pipefail
cd "$(dirname "$0")/.."

build=$(realpath "${BUILD:-build}")
work=$build/latex
scripts/setup.sh latex
rm -rf "$work"

runs=("$@")
if (($# == 0)); then
    "$build/sm4bench" run tests/scenarios --quick --label 'a_b & 100% λ' -o "$work/run" >/dev/null 2>&1
    runs=("$work/run" results/example)
fi

# compile FOLDER FILE
compile() {
    (cd "$1" && pdflatex -halt-on-error "$2.tex" >/dev/null 2>&1 </dev/null) || { tail -n 20 "$1/$2.log" && return 1; }
    ! grep -E 'Overfull|Float too large|multiply defined' "$1/$2.log" || return 1
    echo "ok    $1/$2.pdf"
}

"$build/sm4bench" report "${runs[@]}" -o "$work/wide" --format pdf >/dev/null
"$build/sm4bench" report "${runs[@]}" -o "$work/narrow" --format pdf --width 85mm --style print >/dev/null
compile "$work/wide" report
compile "$work/narrow" report

{
    printf '%s\n' '\documentclass{article}\usepackage{booktabs,graphicx}\DeclareUnicodeCharacter{03BB}{?}\begin{document}'
    (cd "$work/wide" && printf '\\input{%s}\\clearpage\n' tables/*.tex)
    printf '%s\n' '\end{document}'
} >"$work/wide/plain.tex"
compile "$work/wide" plain

smallest=$(for figure in "$work"/narrow/plots/*.pdf; do pdftohtml -xml -zoom 3 -stdout "$figure"; done |
    grep -Po '<fontspec .* size="\K[0-9]+' | sort -n | sed -n 1p)
echo "The smallest text in a figure of 85 mm has $((smallest / 3)) pt."
((smallest >= 3 * 7))
