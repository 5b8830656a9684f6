# A source along the surface over the exact one, a panel for each kernel.
# Overlays source.csv
eval key('exact source', guide)
panel_title(p) = plain(name[p])
eval page_of(n, value eq 'f' ? 'Computed source' : 'Filtered source')
do for [i=1:n] {
    eval panel(along, math(symbol))
    stats 'source.csv' @rows using value:'f_exact' nooutput
    eval linear_x(0, 1) . padded_y(min(STATS_min_x, STATS_min_y), max(STATS_max_x, STATS_max_y))
    plot 'source.csv' @rows using 'arc':value with lines lw (last[i] - first[i] > 600 ? 0.7 : 1) lc rgb colour(style[i]), \
         '' @rows using 'arc':'f_exact' @guide
}
eval close
