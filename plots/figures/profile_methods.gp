# A user's columns by each method. Each panel has its own scale.
# Overlays profile.csv moment
panel_title(p) = plain(name[p])
eval page(n, columns == 3 || columns > 4 ? 3 : 2, 2.7, 1.4, plain(moment))
do for [i=1:n] {
    eval panel('point number', '')
    stats 'profile.csv' @rows using 'filtered' nooutput
    eval linear_x(0, last[i] - first[i]) . padded_y(STATS_min, STATS_max)
    plot 'profile.csv' @rows using 'k':'filtered' with lines lw 1.1 lc rgb colour(1)
}
eval close
