# Each method's median error against the level of the noise, a panel for each case. The key has the
# rate from the last panel that shows the method, which pools the problems if there are several.
# Overlays ensemble.csv

# A method has one look in every panel, which is by its place among the names in `known`.
known = ' '
array shown[n]
array rate[last[n] + 1]
turn(method) = words(known[1:strstrt(known, ' ' . method . ' ')] . 'it')
look(k) = (k * 11 + 43) % 60
do for [i=1:n] {
    shown[i] = ''
    do for [row=first[i]:first[i] + int(methods[i]) - 1] {
        stats 'ensemble.csv' every ::row::row using (method = strcol('method'), abs(column('rate')) > 0 ? column('rate') : 0) nooutput
        shown[i] = shown[i] . ' ' . method
        if (!strstrt(known, ' ' . method . ' ')) { known = known . method . ' ' }
        rate[turn(method)] = STATS_max
    }
}
do for [k=1:words(known)] { eval key(plain(word(known, k)) . sprintf(', rate $%.2f$', rate[k]), curve_pen(look(k))) }
panel_title(p) = plain(name[p])
eval page_of(n, 'Median error against the noise' . (error_norm eq '2' ? ', in the 2-norm' : '') \
                . (runs > 1 ? ", with each method's last rate" : n > 1 ? ', with the rates of the last panel' : ''))
do for [i=1:n] {
    count = int(methods[i])
    eval panel('noise level', 'relative error of $f$')
    stats 'ensemble.csv' @rows using (positive('noise')) name 'level' nooutput
    stats 'ensemble.csv' @rows using (column('noise') > 0 ? positive('median') : NaN) name 'error' nooutput
    margin = max(1.3, sqrt(5. * error_min / error_max)) # a range of five holds two tics
    eval log_x(level_min / 1.5, level_max * 1.5) . log_y(error_min / margin, error_max * margin)
    eval "plot for [m=1:count] 'ensemble.csv' every count::first[i] + m - 1::last[i] " \
        . "using (positive('noise')):(positive('median')) smooth unique " . pen_of('look(turn(word(shown[i], m)))', '1')
}
eval close
