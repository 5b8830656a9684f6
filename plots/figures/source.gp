# A source along the surface over the exact one, a panel for each kernel.
# Overlays source.csv
eval key('exact source', guide)
panel_title(p) = plain(name[p])
eval page_of(n, value eq 'f' ? 'Computed source' : 'Filtered source')
do for [i=1:n] {
    eval count_bodies('source.csv')
    eval panel(along, math(symbol))
    stats 'source.csv' @rows using value:'f_exact' nooutput
    eval linear_x(0, 1) . padded_y(min(STATS_min_x, STATS_min_y), max(STATS_max_x, STATS_max_y))
    plot for [b=0:last_body] 'source.csv' @rows using 'arc':(on_body(column(value))) \
         with lines lw (last[i] - first[i] > 600 ? 0.7 : 1) lc rgb colour(style[i]), \
         for [b=0:last_body] '' @rows using 'arc':(on_body(column('f_exact'))) @guide
}
eval close
