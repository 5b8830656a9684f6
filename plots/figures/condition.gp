# The condition number against h or ds/h. A corrected operator has the first kind in a panel beside
# it. The lowest curve of a panel carries a triangle of its fitted order in h.
# Overlays decay.csv
panels = 1 + ((sum [i=1:n] (ordinate[i] ne 'condition')) > 0)
in_panel(i, p) = (ordinate[i] eq 'condition') == (p == panels)
curve_rows = 'every stride[i]::first[i]::last[i]'
stats 'decay.csv' using abscissa name 'x' nooutput
array least[n]
high = 0; low = 1e300
do for [i=1:n] {
    stats 'decay.csv' @curve_rows using ordinate[i] nooutput
    least[i] = STATS_min; high = max(high, STATS_max); low = min(low, STATS_min)
}
do for [i=1:n] {
    eval key(plain(name[i]) . (panels == 1 && order[i] == order[i] ? sprintf(': $h^{%.1f}$', order[i]) : ''), curve_pen(style[i]))
}
panel_title(p) = panels == 1 ? '' : p == 1 ? 'first kind: uncorrected' : 'second kind: corrected'
eval page_of(panels, 'Condition number of ' . operator(subject))
do for [p=1:panels] {
    lowest = 0
    do for [i=1:n] { if (in_panel(i, p) && (lowest == 0 ? 1 : least[i] < least[lowest])) { lowest = i } }
    i = lowest
    stats [*:*][*:*] 'decay.csv' @curve_rows using (column(ordinate[i]) / column(abscissa)**(order[i] == order[i] ? order[i] : 0)) nooutput
    eval panel(abscissa eq 'h' ? '$h$' : '$d s / h$', '$σ_{max} / σ_{min}$')
    eval (abscissa eq 'h' ? spacing_x(x_min, x_max) : linear_x(x_min - (x_max - x_min) / 20, x_max + (x_max - x_min) / 20)) \
        . log_y(below(low / (abscissa eq 'h' ? 2 : 1)), above(high * 1.001))
    if (order[i] == order[i]) {
        at_h = x_min**0.3 * x_max**0.7
        if (order[i] > 0) { at_h = x_min * x_max / at_h }
        eval triangle(at_h, 0.6 * STATS_min * at_h**order[i], order[i], math(sprintf('%.1f', order[i])))
    }
    curves = ''
    do for [i=1:n] {
        if (in_panel(i, p)) {
            curves = curves . sprintf(", 'decay.csv' every stride[%d]::first[%d]::last[%d] using abscissa:ordinate[%d] smooth unique ", i, i, i, i) \
                . curve_pen(style[i])
        }
    }
    eval 'plot ' . curves[3:*]
    unset logscale
}
eval close
