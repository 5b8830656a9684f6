# Redraw with `gnuplot errors.gp` in this folder, or `gnuplot -e "format='pdf'" errors.gp`.
set encoding utf8
if (!exists('format')) { format = 'svg' }
if (!exists('target')) { target = 'errors.' . format }
columns = "err_psi err_f err_F"
n = 2
array name[n]; array style[n]; array first[n]; array last[n]
name[1] = "hat"; style[1] = 0; first[1] = 0; last[1] = 1
name[2] = "roma"; style[2] = 11; first[2] = 2; last[2] = 3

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
below(x) = 10.**floor(log10(x))
above(x) = 10.**ceil(log10(x))

# A further element of a plot, to be joined on before `eval`. gnuplot 6 complains of an empty `for`.
also(wanted, element) = wanted ? ', ' . element : ''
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

tic_step(span) = (unit = below(max(span, 1e-300) / 2), span / unit > 10 ? 5 * unit : span / unit > 4 ? 2 * unit : unit)

# The tics of a logarithmic axis are listed one by one, since gnuplot 6 garbles its own on a short
# range. Each function gives the list for the powers of ten from e to `top`, led by a comma.
minor_tics(e, k) = k > 9 ? '' : sprintf(", '' %de%d 1", k, e) . minor_tics(e, k + 1)
power_tics(e, top, stride) = e > top ? '' \
    : (e % stride == 0 ? sprintf(", '10^{%d}' 1e%d", e, e) : sprintf(", '' 1e%d 1", e)) \
    . (stride == 1 ? minor_tics(e, 2) : '') . power_tics(e + (stride > 5 ? stride : 1), top, stride)
plain_tic(x) = sprintf(", '%.3g' %.15g", x, x)
round_tics(e, top) = e > top ? '' \
    : plain_tic(10.**e) . plain_tic(2 * 10.**e) . plain_tic(5 * 10.**e) . round_tics(e + 1, top)
halving_tics(x, top, ratio) = x > top * 1.001 ? '' : plain_tic(x) . halving_tics(x * ratio, top, ratio)
set_log_axis(axis, low, high, tics) = sprintf("set logscale %s; set %srange [%.15g:%.15g]; ", axis, axis, low, high) \
    . 'set ' . axis . 'tics (' . tics[3:*] . '); '

# `eval log_axis('x', low, high, most)` labels up to about `most` powers of ten. A range that holds
# fewer than two of them gets 1, 2, 5, 10, ... instead.
decade(x) = int(floor(log10(x) + 1e-9))
stride_for(low, high, most) = int(max(1, ceil(log10(1. * high / low) / most - 1e-9)))
log_axis(axis, low, high, most) = set_log_axis(axis, low, high, \
    decade(high) + decade(1. / low) < 1 ? round_tics(decade(low), decade(high)) \
    : power_tics(stride_for(low, high, most) * int(floor(1. * decade(low) / stride_for(low, high, most))), \
                 decade(high), stride_for(low, high, most)))
log_y(low, high) = log_axis('y', low, high, 8)

# An axis of grid spacings. Over a short range it marks a few halvings, not powers of ten.
spacing_axis(low, high, marks) = "set xlabel italic('h'); " \
    . (decade(high * 1.4) + decade(1.4 / low) >= 1 && high / low > 20 ? log_axis('x', low / 1.4, high * 1.4, 4) \
       : set_log_axis('x', low / 1.4, high * 1.4, \
                      halving_tics(low, high, 2**max(1, ceil(log(high / low) / log(2) / (marks - 1) - 1e-9)))))

# Errors against the grid spacing, a panel for each of `columns`, with a first-order guide.
symbol(c) = c eq 'err_psi' ? 'ψ' : c eq 'err_f' ? italic('f') : c eq 'err_f_filtered' ? italic('f̃') \
    : c eq 'err_F' ? italic('F') : c eq 'err_Hf' ? italic('H f') : c eq 'err_u' ? italic('u') \
    : italic('E L') . '^{−1}' . italic('H f')
panels = words(columns)
stats 'errors.csv' using 'h' name 'h' nooutput
array high[panels]
array slope[panels]
do for [p=1:panels] {
    stats 'errors.csv' using (positive(word(columns, p))) nooutput
    high[p] = STATS_max
    stats 'errors.csv' using (positive(word(columns, p)) / column('h')) nooutput
    slope[p] = STATS_min
}
eval page(1, panels, panels < 3 ? 2.7 : 1.6, 2.2, lines_for(n + 1, 5))
eval spacing_axis(h_min, h_max, panels < 3 ? 4 : 2)
do for [p=1:panels] {
    set title letter(p) . 'error of ' . symbol(word(columns, p))
    set ylabel (p == 1 ? 'relative error, maximum norm' : '')
    guide(h) = 0.5 * slope[p] * h
    eval log_y(below(guide(h_min)), above(max(high[p], guide(h_max))))
    set arrow 1 from h_min, guide(h_min) to h_max, guide(h_max) nohead dt (4,3) lc rgb grey
    plot for [i=1:n] 'errors.csv' @rows using 'h':(positive(word(columns, p))) smooth unique \
             with linespoints lw 1.1 pt open_marker(style[i]) ps dot lc rgb colour(style[i]) title name[i], \
         keyentry with lines dt (4,3) lc rgb grey title 'first order'
    unset key
}
eval close
