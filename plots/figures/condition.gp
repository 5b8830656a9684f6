# The condition number against h or ds/h. A corrected operator has the first kind in a panel beside
# it. The lowest curve of a panel carries a triangle of its fitted order in h.
# Overlays decay.csv
panels = 1 + ((sum [i=1:n] (ordinate[i] ne 'condition')) > 0)
in_panel(i, p) = (ordinate[i] eq 'condition') == (p == panels)
strided = 'every stride[i]::first[i]::last[i]'
has_order(i) = order[i] == order[i]
stats 'decay.csv' using abscissa name 'x' nooutput
margin = (x_max - x_min) / 20.

# `under` is the constant of the highest line of the fitted order that no point is below.
array low[n]
array high[n]
array under[n]
do for [i=1:n] {
    stats 'decay.csv' @strided using (column(ordinate[i])) nooutput
    low[i] = STATS_min; high[i] = STATS_max
    stats 'decay.csv' @strided using (column(ordinate[i]) / column('h')**(has_order(i) ? order[i] : 0)) nooutput
    under[i] = STATS_min
    eval key(plain(name[i]) . (panels == 1 && has_order(i) ? sprintf(': $h^{%.1f}$', order[i]) : ''), curve_pen(style[i]))
}
panel_title(p) = panels == 1 ? '' : p == 1 ? 'first kind: uncorrected' : 'second kind: corrected'
eval page_of(panels, 'Condition number of ' . operator(subject))
do for [p=1:panels] {
    curves = ''; lowest = top = 0
    do for [i=1:n] {
        if (!in_panel(i, p)) { continue }
        if (lowest == 0 ? 1 : low[i] < low[lowest]) { lowest = i }
        top = max(top, high[i])
        curves = curves . sprintf(", 'decay.csv' every %d::%d::%d using abscissa:ordinate[%d] smooth unique ", \
                                  stride[i], first[i], last[i], i) . curve_pen(style[i])
    }
    i = lowest
    eval panel(abscissa eq 'h' ? '$h$' : '$d s / h$', '$σ_{max} / σ_{min}$')
    eval (abscissa eq 'h' ? spacing_x(x_min, x_max) : linear_x(x_min - margin, x_max + margin)) \
        . log_y(below(low[i] / (has_order(i) ? 1.2 * (top / low[i])**0.08 : 1)), above(top * 1.001))
    if (has_order(i)) {
        at_h = order[i] < 0 ? x_min**0.3 * x_max**0.7 : x_min**0.7 * x_max**0.3
        eval triangle(at_h, beneath(under[i] * at_h**order[i]), order[i], math(sprintf('%.1f', order[i])))
    }
    eval 'plot ' . curves[3:*]
}
eval close
