# The style that every figure shares.
set datafile separator comma
set datafile columnheaders

# Okabe and Ito's colours, then three of Paul Tol's. All stay apart for colour-blind readers.
array colours[10] = ['#D55E00', '#0072B2', '#009E73', '#000000', '#56B4E9', \
                     '#CC79A7', '#E69F00', '#332288', '#999933', '#882255']
array markers[6] = [6, 12, 8, 4, 10, 14]
colour(s) = colours[s % 10 + 1]
faint(s) = '#A8' . colour(s)[2:7]
open_marker(s) = markers[s / 10 % 6 + 1]
full_marker(s) = open_marker(s) + 1
grey = '#707070'
pale = '#E6E6E6'

min(a, b) = a < b ? a : b
max(a, b) = a > b ? a : b
italic(text) = '{/:Italic ' . text . '}'
letter(i) = '(' . 'abcdefghijklmnopqrstuvwxyz'[(i - 1) % 26 + 1:(i - 1) % 26 + 1] . ') '
positive(name) = column(name) > 0 ? column(name) : NaN
decades(low, high) = 10.**max(1, ceil(log10(high / low) / 7))
below(x) = 10.**floor(log10(x))
above(x) = 10.**ceil(log10(x))
rows = 'every ::first[i]::last[i]'

# Sizes are in inches, and text is 9 points. The terminals count sizes differently.
dot = format eq 'svg' ? 0.62 : format eq 'png' ? 1.75 : 0.46
terminal(w, h) = format eq 'svg' \
    ? sprintf("svg size %d,%d font 'DejaVu Sans,12' background 'white'", 96 * w, 96 * h) \
    : format eq 'png' \
    ? sprintf("pngcairo size %d,%d font 'DejaVu Sans,9' fontscale 2.08 linewidth 2.1 dashlength 2", 200 * w, 200 * h) \
    : sprintf("pdfcairo size %g,%g font 'DejaVu Sans,9' fontscale 0.75 linewidth 0.75", w, h)

# `eval page(down, across, w, h, lines)` opens a grid of w x h panels under a legend of that many lines.
gap_x = 0.85
gap_y = 0.8
page_w(across, w) = across * (w + gap_x) + 0.2
page_h(down, h, lines) = down * (h + gap_y) + 0.1 + 0.2 * lines
page(down, across, w, h, lines) = \
    sprintf("W = %f; H = %f; set terminal %s; set output target; ", page_w(across, w), \
            page_h(down, h, lines), terminal(page_w(across, w), page_h(down, h, lines))) \
    . sprintf("set multiplot layout %d,%d margins %f/W,1-0.2/W,0.55/H,1-%f/H spacing %f/W,%f/H; ", \
              down, across, gap_x, 0.35 + 0.2 * lines, gap_x, gap_y) \
    . "set key at screen 0.5,1-0.06/H center top vertical Left reverse samplen 2.5 noenhanced " \
    . sprintf("maxrows %d", max(lines, 1))
close = 'unset multiplot; unset output'
across_for(panels) = panels == 1 ? 1 : panels <= 4 ? 2 : 3
down_for(panels) = (panels - 1) / across_for(panels) + 1
lines_for(entries, each) = (entries - 1) / each + 1

set border 3 linewidth 0.8
set tics nomirror out scale 0.5,0.25
set grid back linetype 1 linecolor rgb '#EEEEEE' linewidth 0.6
set xtics offset 0,0.2
set xlabel offset 0,0.4
set ylabel offset 0.8,0
set title offset 0,-0.6
log_x = "set logscale x; set format x '10^{%T}'"
log_y = "set logscale y; set format y '10^{%T}'"

tic_step(span) = (unit = below(max(span, 1e-300) / 2), span / unit > 10 ? 5 * unit : span / unit > 4 ? 2 * unit : unit)

# An axis of grid spacings. Over a short range it marks a few halvings, not powers of ten.
spacing_axis(low, high, marks) = log_x . sprintf("; set xrange [%g:%g]; set xlabel italic('h'); ", low / 1.4, high * 1.4) \
    . (high / low > 20 ? '' : sprintf("set format x '%%.3g'; unset mxtics; set xtics %.15g, %g", low, \
                                      2**ceil(log(high / low) / log(2) / (marks - 1) - 1e-9)))
