# Tikhonov's filter factors, and what the filter E~ H does in the same basis.
# Overlays picard.csv
ratio = 'with points pt 7 ps 0.4 * dot lc rgb faint(1)'
diagonal = 'with lines lw 1.4 lc rgb colour(1)'
tikhonov = 'with lines lw 1.4 dt (6, 4) lc rgb colour(0)'
if (has_filter) { eval key('$Ẽ H$, on this solution', ratio) . key('$Ẽ H$, diagonal', diagonal) }
eval key('tikhonov:auto', tikhonov)
panel_title(p) = plain(name[p])
eval page_of(n, 'Filter factors')
do for [i=1:n] {
    eval panel('$j$', 'filter factor')
    eval linear_x(0, last[i] - first[i] + 2) . linear_y(-0.25, 1.25)
    eval 'plot ' . (has_filter ? "'picard.csv' @rows using 'j':'filter_ratio' @ratio, '' @rows using 'j':'filter_diagonal' @diagonal, " : '') \
        . "'picard.csv' @rows using 'j':'tikhonov' @tikhonov"
}
eval close
