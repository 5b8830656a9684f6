# The vocabulary of every figure. A script that keeps to it suits any size, font and format, in
# colour or not. It names its key, opens a page, and then draws one panel after another:
#
#     # Overlays errors.csv
#     eval key_series('curve')
#     eval key('first order', guide)
#     panel_title(p) = 'error of $f$'
#     eval page(1, 1, 4.4, 3, 'Convergence')
#     eval panel('$h$', 'relative error')
#     eval log_x(1e-3, 0.1) . log_y(1e-4, 1)
#     plot for [i=1:n] 'errors.csv' @rows using 'h':'err_f' @curve, x @guide
#     eval close
#
# Series   Series i, from 1 to n, has name[i], style[i], and the rows that @rows selects. A line
#          "# Overlays TABLE" says whose rows they are, and lets `ibspec plot` join several runs: it
#          stacks their tables, renumbers the rows, and adds each run's name to name[i].
#          `runs` is then their number. Name tables in full, since `plot` copies those it finds here.
# Text     Labels are Unicode, with mathematics between dollars: 'floor of $α_j^{ex}$'. There one
#          letter is italic, a word is upright, and spaces only part them: '$d s / h$'.
#          plain(text) keeps a user's text as it is; math(text) adds the dollars.
#          say(text) is for `set label` and listed tics. The commands below call it themselves.
# Pens     @curve has markers, and @line has them only without colour; both are series i's.
#          @guide is for a slope or an exact solution, and @shade fills down to the axis.
#          For others: colour(s), faint(s), dash(s), marker(s), open_marker(s), full_marker(s),
#          grey, pale, and the size of a marker, dot. Name no colour of your own.
# Key      key(text, pen) adds an entry before the page opens, as in key('round-off', swatch) or
#          key('raw', 'with points pt 6 ps dot lc rgb colour(3)'). curve_pen(s) and line_pen(s) are
#          the pens of a style; key_series('curve') and key_series('line') enter every series.
# Page     page(panels, across, width, height, title) suggests a layout, with a panel's size in
#          inches; --size overrules it. The title gains the body's name. Define panel_title(p) first.
#          page_of(panels, title) suggests the usual one, for a panel to each kernel.
#          An animation ends each frame with `end_frame`, and begins the next with `next_frame`.
#          panel(xlabel, ylabel) begins the next panel with fresh axes, labels and arrows.
# Axes     linear_x(low, high), linear_y, log_x, log_y and spacing_x choose tics that fit, and
#          padded_y leaves room above and below.
#          triangle(x, y, slope, text) hangs a slope triangle below the line through (x, y).
#          to_scale(x0, x1, y0, y1) gives both axes one scale; field(x0, x1, y0, y1, peak, text)
#          also adds a colour bar from -peak to peak, for `with image`.
set datafile separator comma
set datafile columnheaders

min(a, b) = a < b ? a : b
max(a, b) = a > b ? a : b
positive(name) = column(name) > 0 ? column(name) : NaN
below(x) = 10.**floor(log10(x))
above(x) = 10.**ceil(log10(x))

# A further element of a plot, to be joined on before `eval`. gnuplot 6 complains of an empty `for`.
also(wanted, element) = wanted ? ', ' . element : ''
rows = 'every ::first[i]::last[i]'

# A line for each body, in a table with a column `body`: plot for [b=0:last_body] ... (on_body(y)).
on_body(y) = last_body == 0 ? y : column('body') == b ? y : NaN
count_bodies(table) = "stats [*:*][*:*] '" . table . "' " . rows . " using 'body' name 'counted' nooutput; last_body = int(counted_max)"

# Sizes are in inches, and `em` is that of the text. Each terminal counts them in its own way;
# these settings make a line of width 1 about 0.7 points thick in all of them.
em = font_points / 72.
dpi = format eq 'svg' ? 96 : format eq 'gif' ? 120 : figure_width > 0 ? 300 : 200
dot = (format eq 'svg' ? 0.62 : format eq 'png' ? 0.00875 * dpi : 0.56) * min(font_points / 9., 1.5)
terminal(w, h) = format eq 'svg' \
    ? sprintf("svg size %d,%d font '%s,%g' background 'white'", dpi * w + 0.5, dpi * h + 0.5, font_name, dpi * em) \
    : format eq 'png' \
    ? sprintf("pngcairo size %d,%d font '%s,%g' fontscale %g linewidth %g dashlength %g", dpi * w + 0.5, dpi * h + 0.5, \
              font_name, font_points, dpi / 96., dpi / 96., dpi / 160.) \
    : format eq 'gif' \
    ? sprintf("gif animate delay 7 loop 0 size %d,%d font '%s,%g'", dpi * w + 0.5, dpi * h + 0.5, font_name, font_points * dpi / 96.) \
    : format eq 'tex' \
    ? sprintf("cairolatex pdf input blacktext size %g,%g font ',%g' fontscale 0.75 linewidth 2.8 ", w, h, font_points) \
      . sprintf("header '\\fontsize{%g}{%g}\\selectfont'", font_points, 1.2 * font_points) \
    : sprintf("%scairo size %g,%g font '%s,%g' fontscale 0.75 linewidth %g background 'white'", \
              format, w, h, font_name, font_points, format eq 'eps' ? 2.8 : 1.4)

# Style s has colour s % 10 and marker s / 10 % 6. Adding 60 gives a variant of the same colour.
# The colours are Okabe and Ito's, then three of Paul Tol's. All stay apart for colour-blind readers.
array colours[10] = ['#D55E00', '#0072B2', '#009E73', '#000000', '#56B4E9', \
                     '#CC79A7', '#E69F00', '#332288', '#999933', '#882255']
array markers[6] = [6, 12, 8, 4, 10, 2]
variant_of(s) = s / 60
colour(s) = mono ? '#000000' : colours[s % 10 + 1]
grey = '#707070'
pale = '#E6E6E6'

# A faint colour is mixed with white, since EPS knows no transparency.
tint(code, at) = sprintf('%02X', int(255 - 0.4 * (255 - int('0x' . code[at:at + 1]))))
faint(s) = '#' . tint(colour(s), 2) . tint(colour(s), 4) . tint(colour(s), 6)
open_marker(s) = markers[(s / 10 + variant_of(s) / 2) % 6 + 1]
full_marker(s) = open_marker(s) + 1
marker(s) = open_marker(s) + (variant_of(s) + (mono && s % 10 > 5)) % 2

# Without colour, the dash stands for it.
set dashtype 11 solid
set dashtype 12 (10, 5)
set dashtype 13 (2, 4)
set dashtype 14 (14, 4, 2, 4)
set dashtype 15 (20, 6)
set dashtype 16 (10, 4, 2, 4, 2, 4)
set dashtype 17 (5, 8)
dash(s) = 11 + (variant_of(s) + mono * (s % 10)) % 7

# The pen of the style `s`, an expression. The markers are left out unless `marked`, another, is true.
pen_of(s, marked) = 'with linespoints lw 1.2 lc rgb colour(' . s . ') dt dash(' . s . ') ' \
    . 'pt (' . marked . ' ? marker(' . s . ') : -1) ps dot'
curve_pen(s) = pen_of(sprintf('%d', s), '1')
line_pen(s) = pen_of(sprintf('%d', s), 'mono')
curve = pen_of('style[i]', '1') . ' pointinterval (last[i] - first[i] < 24 ? 1 : (last[i] - first[i]) / (7 + i % 3))'
line = pen_of('style[i]', 'mono') . ' pointinterval (last[i] - first[i]) / (7 + i % 3) + 1'
guide = 'with lines lw 1.2 dt (6, 4) lc rgb grey'
shade = 'with filledcurves x1 fill solid noborder lc rgb pale'
swatch = 'with boxes fill solid noborder lc rgb pale'

# Where j or its like is on a logarithmic axis, markers at even steps would crowd to the right.
# log_mark(j, count) picks `count` of series i's j in each decade. log_curves(wanted, table, x, y)
# is the elements of a plot, with each series for which the expression `wanted` is true.
log_mark(j, count) = j > 1 && floor(count * log10(j) + 0.618 * i) > floor(count * log10(j - 1) + 0.618 * i)
log_curves(wanted, table, x, y) = \
    sprintf("for [i=1:n] '%s' @rows using '%s':(%s ? positive('%s') : NaN) %s, ", table, x, wanted, y, pen_of('style[i]', '0')) \
    . sprintf("for [i=1:n] '' @rows using '%s':(%s && (log_mark(column('j'), 3) || last[i] == first[i]) ? positive('%s') : NaN) ", x, wanted, y) \
    . 'with points pt marker(style[i]) ps dot lc rgb colour(style[i])'

if (mono) {
    set palette defined (-1 '#101010', 0 '#B4B4B4', 1 '#FFFFFF')
} else {
    set palette defined (-1 '#2166AC', -0.4 '#92C5DE', 0 'white', 0.4 '#F4A582', 1 '#B2182B')
}
