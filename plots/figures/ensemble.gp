# Box plots of each method's errors, or with the `kind` ratios of those over its own best. A panel is
# a case, and a group of boxes is a level of noise. A box spans the quartiles, with a mark at the
# median; its whiskers reach the 10th and 90th percentiles, and a plus marks the worst run.
# Overlays ensemble.csv
prefix = kind eq 'ratios' ? 'ratio_' : ''
levels(i) = (last[i] - first[i] + 1) / int(methods[i])

# A method has one look in every panel, which is by its place among the names in `known`.
known = ' '
array shown[n]
look_of(method) = (words(known[1:strstrt(known, ' ' . method . ' ')] . 'it') * 11 + 43) % 60
look(m) = look_of(word(shown[i], m))
boxes = 0
do for [i=1:n] {
    shown[i] = ''
    boxes = max(boxes, last[i] - first[i] + 1)
    do for [row=first[i]:first[i] + int(methods[i]) - 1] {
        stats 'ensemble.csv' every ::row::row using (method = strcol('method'), strlen(strcol(prefix . 'median'))) nooutput
        shown[i] = shown[i] . ' ' . method
        if (strstrt(known, ' ' . method . ' ')) { continue }
        known = known . method . ' '
        if (STATS_max) { eval key(plain(method), sprintf('with points pt %d ps dot lc rgb colour(%d)', full_marker(look_of(method)), look_of(method))) }
    }
}
eval key('worst run, or the top edge', 'with points pt 1 ps dot lc rgb grey')

# What lies far above the least error is drawn at the top edge, so that it cannot flatten the boxes.
at(name) = positive(prefix . name) > top ? top : positive(prefix . name)
slot(m) = column(0) + (m - (count + 1) / 2.) * 0.85 / count
of_method = "for [m=1:count] 'ensemble.csv' every count::first[i] + m - 1::last[i] "
panel_title(p) = plain(name[p])
title = (kind eq 'ratios' ? 'Error over the least possible' : 'Error by method') . (error_norm eq '2' ? ', in the 2-norm' : '')
width = min(max(n == 1 ? 4.4 : 2.7, 0.11 * boxes), 9)
eval page(n, n == 1 || width > 4.5 ? 1 : n <= 4 || width > 3 ? 2 : 3, width, n == 1 ? 2.9 : 1.9, title)
do for [i=1:n] {
    count = int(methods[i])
    eval panel('noise level', kind eq 'ratios' ? 'error / best' : 'relative error of $f$')
    stats 'ensemble.csv' @rows using (column(prefix . 'p10') > 1e-17 ? column(prefix . 'p10') : 1e99) name 'low' nooutput
    stats 'ensemble.csv' @rows using (column(prefix . 'worst') > 1e-17 ? column(prefix . 'worst') : 1e-17) name 'high' nooutput
    top = min(high_max * 1.3, max(1e4 * low_min, 100))
    eval log_y(min(low_min, top) / 1.3, top)
    tics = ''
    do for [l=0:levels(i) - 1] {
        stats [*:*][*:*] 'ensemble.csv' every ::first[i] + l * count::first[i] + l * count using 'noise' nooutput
        tics = tics . sprintf(", '%s' %d", say(math(sprintf('%g', STATS_min))), l)
    }
    eval sprintf('set xrange [-0.5:%g]; set xtics (%s) scale 0; set grid noxtics', levels(i) - 0.5, tics[3:*])
    eval 'plot ' . of_method . "using (slot(m)):(at('p25')):(at('p10')):(at('p90')):(at('p75')):(0.65 / count) " \
        . 'with candlesticks fill solid 0.25 border lw 1 lc rgb colour(look(m)), ' \
        . of_method . "using (slot(m)):(at('median')) with points pt full_marker(look(m)) ps 0.8 * dot lc rgb colour(look(m)), " \
        . of_method . "using (slot(m)):(at('worst')) with points pt 1 ps 0.7 * dot lc rgb colour(look(m))"
}
eval close
