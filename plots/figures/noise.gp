# Each method's median error against the level of the noise, a panel for each case. The key has the
# rates fitted in the last panel, which pools the problems if there are several.
look(m) = (m * 11 + 43) % 60
do for [m=1:methods] {
    stats 'ensemble.csv' every ::first[n] + m - 1::first[n] + m - 1 using (abs(column('rate')) > 0 ? column('rate') : 0) nooutput
    eval key(plain(value('method_' . m)) . sprintf(', rate $%.2f$', STATS_max), curve_pen(look(m)))
}
panel_title(p) = plain(name[p])
eval page_of(n, 'Median error against the noise' . (error_norm eq '2' ? ', in the 2-norm' : '') \
                . (n > 1 ? ', with the rates of the last panel' : ''))
do for [i=1:n] {
    eval panel('noise level', 'relative error of $f$')
    stats 'ensemble.csv' @rows using (positive('noise')) name 'level' nooutput
    stats 'ensemble.csv' @rows using (column('noise') > 0 ? positive('median') : NaN) name 'error' nooutput
    eval log_x(level_min / 1.5, level_max * 1.5) . log_y(error_min / 1.3, error_max * 1.3)
    eval "plot for [m=1:methods] 'ensemble.csv' every methods::first[i] + m - 1::last[i] " \
        . "using (positive('noise')):(positive('median')) smooth unique " . pen_of('look(m)', '1')
}
eval close
