# A user's columns before and after the filter, a panel for each.
# Overlays profile.csv kernel moment
raw = 'with lines lw 0.7 lc rgb faint(3)'
filtered = 'with lines lw 1.3 lc rgb colour(1)'
eval key('raw', raw) . key('filtered' . also(kernel ne '', plain(kernel)), filtered)
panel_title(p) = plain(name[p])
eval page_of(n, plain(moment))
do for [i=1:n] {
    eval panel('point number', '')
    stats 'profile.csv' @rows using 'raw':'filtered' nooutput
    eval linear_x(0, last[i] - first[i]) . padded_y(min(STATS_min_x, STATS_min_y), max(STATS_max_x, STATS_max_y))
    plot 'profile.csv' @rows using 'k':'raw' @raw, '' @rows using 'k':'filtered' @filtered
}
eval close
